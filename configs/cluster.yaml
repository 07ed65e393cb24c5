# The executor that --redis chooses, and that `worker` serves. The flag sets its option `redis`.
services:
  executor: bullmq
