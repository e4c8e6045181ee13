# Memory and run time are set in the rules, and grow with each retry.
# Add your site's slurm_account and slurm_partition below.
executor: slurm
jobs: 100
retries: 2
latency-wait: 60
rerun-incomplete: true
# All but source-cache, which lies in the home folder. Many nodes cannot write there.
shared-fs-usage:
  [persistence, input-output, software-deployment, software-deployment-cache, sources, storage-local-copies]
default-resources:
  mem_mb: 1000
  runtime: 20

# These rules share their instances or settings out among threads.
set-threads:
  reference_states: 4
  quench_runs: 4
  ott_scan: 4
  ott_runs: 4
  ott_readings: 4
  mis_tuning: 4
  mis_runs: 4
  cavity_populations: 4
  planted_tuning: 3
  planted_runs: 4
  phases_runs: 4
  landscape_counts: 4
  custom_references: 4
  custom_scan: 4
  custom_runs: 4

# A step of a few seconds goes into the same Slurm job as the long ones next to it.
groups:
  generate_instances: instances
  reference_states: instances
  quench_scan_lifts: quench
  quench_report_lifts: quench
  quench_runs: quench
  ott_scan: ott
  ott_lifts: ott
  ott_runs: ott
  mis_lifts: mis
  mis_runs: mis
  cavity_lifts: spins
  cavity_spins: spins
  custom_scan: custom
  custom_lifts: custom
  custom_runs: custom
