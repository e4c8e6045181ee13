# Each job's memory, run time and threads come from its estimated cost. Retries ask for more.
# Add your site's slurm_account and slurm_partition below.
executor: slurm
jobs: 1000
retries: 2
latency-wait: 60
rerun-incomplete: true
# All but source-cache, which lies in the home folder. Many nodes cannot write there.
shared-fs-usage:
  [persistence, input-output, software-deployment, software-deployment-cache, sources, storage-local-copies]
default-resources:
  mem_mb: 1000
  runtime: 20

# Lifts are drawn in the same Slurm job as the runs on them. We use no job arrays, since the
# executor gives a whole array the time and memory of its first job.
groups:
  quench_scan_lifts: quench_scan
  quench_report_lifts: quench_report
  quench_runs: "quench_{phase}"
  ott_lifts: ott
  ott_runs: ott
  cavity_lifts: spins
  cavity_spins: spins
  scaling_lifts: scaling
  scaling_runs: scaling
  custom_lifts: custom
  custom_runs: custom
