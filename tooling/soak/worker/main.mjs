// One writer. It runs several jobs side by side, until it is told to stop or is killed.
import { setTimeout as sleep } from 'node:timers/promises';
import { openApplication } from '../application.mjs';
import { createRandom } from '../random.mjs';
import { WORKLOADS } from '../workloads/index.mjs';
import { Journal } from './journal.mjs';

const LANES = 3;
/** Sockets take a few turns of the event loop to report that they have closed. */
const NOTICE_MS = 50;

const settings = JSON.parse(process.argv[2]);
const journal = new Journal(settings.journal);
const tell = (message) => process.send(message, () => {});
let stopping = false;
let { clock } = settings;

process.on('disconnect', () => (stopping = true));
process.on('message', (message) => {
  if (message === 'stop') stopping = true;
  else if (message.clock) clock = message.clock;
  else setTimeout(() => tell({ noticed: message.cut, at: Date.now() }), NOTICE_MS);
});

async function step(facts, work) {
  const acknowledged = await journal.step(facts, work);
  if (acknowledged) tell('progress');
  // The pause lets the event loop turn, which better-sqlite3 never needs.
  await sleep(acknowledged ? 1 : 20);
  return acknowledged;
}

async function runLane(app, lane) {
  const random = createRandom(`${settings.seed}/${settings.name}/${lane}`);
  for (let job = 0; !stopping; job++) {
    const workload = random.pick(settings.workloads);
    const subject = `${settings.name}.${lane}.${job}`;
    await WORKLOADS[workload].run({
      app,
      random,
      subject,
      era: (steps) => Math.floor(clock / steps),
      step: (facts, work) => step({ workload, subject, ...facts }, work),
    });
  }
}

tell('loaded');
let app;
while (!app && !stopping) {
  await step({ workload: 'start-up' }, async () => {
    app = await openApplication(settings.urls, settings.workloads, (error) => journal.background(error));
  });
}
await Promise.all(Array.from({ length: LANES }, (_, lane) => runLane(app, lane)));
await app?.close();
// With no process.exit(), a connection that was left open shows as a hang.
process.channel?.unref();
