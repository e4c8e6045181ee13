# Memory and run time are set in the rules. Add your site's slurm_account and slurm_partition below.
executor: slurm
jobs: 100
retries: 2
latency-wait: 60
rerun-incomplete: true
default-resources:
  mem_mb: 1000
  runtime: 20
