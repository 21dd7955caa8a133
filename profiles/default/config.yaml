# Snakemake applies these to every run of this workflow.
rerun-incomplete: true # a job that was killed runs again, from its checkpoint
nolock: true # the workflow holds its own lock, which a killed run does not leave behind
scheduler: greedy # starts at once, and follows the rules' priorities
