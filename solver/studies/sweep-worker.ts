// The entry of a sweep's worker threads.
import { parentPort, workerData } from 'node:worker_threads';
import { type SweepJob, takeRuns } from './sweep-runs';

void takeRuns(workerData as SweepJob, {}, (index, row) => parentPort?.postMessage([index, row]));
