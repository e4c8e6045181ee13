"""What the paper says of quenches, in a module for each subject."""

from mlift.studies.quench.claims.judging import judge as judge
