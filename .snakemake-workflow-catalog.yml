usage:
  mandatory-flags:
    desc: None. Install mlift first, with `pip install .`, since the Snakefile imports it.
  software-stack-deployment:
    conda: true
  report: true
