import { setTimeout as sleep } from 'node:timers/promises';
import { FATES } from './proxy.mjs';

const TRAP_MS = 2000;
/** Unlike S3, the test server stores half an upload, so a late one would overwrite the client's second try. */
const NEVER_LATE = ['dropped', 'torn', 'delivered'];

/** The requests at which a fault hurts most. Chance alone would seldom land on them. */
const MOMENTS = {
  database: {
    commit: { at: /commit/i },
    // A SHA-256 beside a path is the record of new content. Its file must stay if the commit went through unheard.
    'commit of a file': { after: /[\da-f]{64}.*files\//s, at: /commit/i, fates: ['delivered', 'late'] },
    'schema change': { at: /(?:alter|create) (?:table|index)/i },
    statement: { at: /./s },
  },
  cache: { command: { at: /./s } },
  media: { upload: { at: /^PUT /, fates: NEVER_LATE }, request: { at: /./s, fates: NEVER_LATE } },
};

/** The first seat is never killed, so that a hang or a spoilt pool has time to show. */
const killable = (workers) => workers.filter(({ seat }) => seat > 0);

function kill(crew, workers, random) {
  const victims = killable(workers);
  if (victims.length === 0) return undefined;
  const [busiest] = victims.toSorted((a, b) => b.acknowledged - a.acknowledged);
  crew.kill(random.oneIn(4) ? random.pick(victims) : busiest);
  return 'kill';
}

async function cut(crew, workers, service, random) {
  const connected = workers.filter(({ proxies }) => proxies[service].connections > 0);
  if (connected.length === 0) return undefined;
  const worker = random.pick(connected);
  const ms = random.oneIn(3) ? random.between(50, 300) : 0;
  const over = crew.recordCut(worker, service);
  await worker.proxies[service].cut({ reset: random.oneIn(2), ms });
  over();
  return `${ms > 0 ? 'outage' : 'cut'} of ${service}`;
}

/** Strikes whichever worker first reaches a chosen moment. */
async function ambush(crew, workers, service, random) {
  const [moment, { after, at, fates = Object.keys(FATES) }] = random.pick(Object.entries(MOMENTS[service]));
  const [fate, reset, kills] = [random.pick(fates), random.oneIn(2), random.oneIn(4)];
  const disarm = () => workers.forEach(({ proxies }) => proxies[service].setTrap(undefined));
  const struck = new Promise((resolve) => {
    for (const worker of kills ? killable(workers) : workers) {
      const sprung = () => {
        disarm();
        if (kills) crew.kill(worker);
        else setImmediate(crew.recordCut(worker, service));
        resolve(`${kills ? 'kill' : 'cut'} at ${service} ${moment}`);
      };
      worker.proxies[service].setTrap({ after, at, fate, reset, sprung });
    }
  });
  return Promise.race([struck, sleep(TRAP_MS)]).finally(disarm);
}

/** Gives the name of the fault, or `undefined` when it found nothing to strike. */
export async function injectFault(crew, random) {
  await sleep(random.below(40));
  const workers = crew.seats.filter(({ loaded, exit }) => loaded && exit === undefined);
  const services = Object.keys(crew.site.servers);
  if (services.length === 0 || random.oneIn(5)) return kill(crew, workers, random);
  const service = random.oneIn(2) ? 'database' : random.pick(services);
  return (random.oneIn(3) ? cut : ambush)(crew, workers, service, random);
}
