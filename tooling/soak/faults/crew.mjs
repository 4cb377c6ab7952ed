import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startProxy } from './proxy.mjs';

const WORKER = new URL('../worker/main.mjs', import.meta.url);
const PATIENCE_MS = 90_000;
const TICK_STEPS = 5;

/** The worker processes of one round, each behind proxies of its own. It signals none but its own children. */
export class Crew extends EventEmitter {
  /** Every worker that was ever started. */
  all = [];
  /** The present worker in each seat. */
  seats = [];
  /** Acknowledged steps so far. It is the workers' clock, so that a slow machine does the same work. */
  #clock = 0;

  constructor(site, seed, workloads) {
    super();
    Object.assign(this, { site, seed, workloads });
  }

  async start(seat) {
    const name = `w${this.all.length}`;
    const journal = join(this.site.folder, `${name}.jsonl`);
    const worker = { name, seat, journal, proxies: {}, cuts: [], output: '', acknowledged: 0, killed: false };
    const urls = { ...this.site.urls };
    for (const [service, server] of Object.entries(this.site.servers)) {
      worker.proxies[service] = await startProxy(server);
      urls[service] = server.through(worker.proxies[service].port);
    }
    const { seed, workloads } = this;
    const settings = JSON.stringify({ name, journal, urls, seed, workloads, clock: this.#clock });
    const child = (worker.child = fork(WORKER, [settings], { silent: true }));
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (worker.output += text));
    child.on('message', (message) => {
      if (message.noticed !== undefined) worker.cuts[message.noticed].to = message.at;
      worker.loaded = true;
      if (message !== 'progress') return;
      worker.acknowledged++;
      if (++this.#clock % TICK_STEPS === 0)
        for (const it of this.seats) it.child.send({ clock: this.#clock }, () => {});
      // The first seat is never killed, and would otherwise set a pace at which the others die before they begin.
      if (seat > 0) this.emit('progress');
    });
    worker.ended = once(child, 'close').then(async ([code, signal]) => {
      worker.exit = code ?? signal;
      for (const proxy of Object.values(worker.proxies)) await proxy.stop();
    });
    this.all.push((this.seats[seat] = worker));
  }

  kill(worker) {
    worker.killed = worker.child.kill('SIGKILL');
  }

  /** A cut can explain errors from now until the worker has had time to see it. Call the result when it is over. */
  recordCut(worker, service) {
    const cut = worker.cuts.push({ service, from: Date.now(), to: Infinity }) - 1;
    return () => worker.child.send({ cut }, () => {});
  }

  async replaceDead() {
    for (const worker of this.seats) {
      if (!worker.killed && worker.exit === undefined) continue;
      await worker.ended;
      await this.start(worker.seat);
    }
  }

  /** Waits until this many more steps have been acknowledged. Gives `false` if all work has stalled. */
  async progress(steps) {
    for (let step = 0; step < steps; step++) {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      if (!(await once(this, 'progress', { signal }).catch(() => false))) return false;
    }
    return true;
  }

  /** Asks the workers to finish. One that does not end by itself has hung. */
  async stop() {
    const stopOne = async (worker) => {
      worker.child.send('stop', () => {});
      worker.hung = await Promise.race([worker.ended, sleep(PATIENCE_MS, true, { ref: false })]);
      if (worker.hung) this.kill(worker);
      await worker.ended;
    };
    await Promise.all(this.seats.map(stopOne));
  }
}
