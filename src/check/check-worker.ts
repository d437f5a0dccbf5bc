import { parentPort, workerData } from 'node:worker_threads';
import { JOBS } from './jobs/jobs.js';
import { Mailbox } from './threads/mailbox.js';
import { serve } from './threads/serve.js';

if (parentPort) serve(parentPort, new Mailbox(workerData.words), JOBS);
