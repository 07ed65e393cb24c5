import { workerData } from 'node:worker_threads';
import { JobSlot } from './job-slot.js';
import { instantiate } from './module.js';
import type { WorkerSetup } from './team.js';

const { module, memory, jobs: buffer, threads, thread } = workerData as WorkerSetup;
const kernels = [...instantiate(module, memory).values()];
const jobs = new JobSlot(threads, buffer);
for (let job = 0; ;) {
  job = jobs.awaitJob(job);
  jobs.work(kernels, thread);
}
