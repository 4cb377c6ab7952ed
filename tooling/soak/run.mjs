// Kills writers and cuts their connections, then checks what they stored. See README.md.
import { readOptions } from './options.mjs';
import { printRound } from './report.mjs';
import { runRound } from './round.mjs';
import { createSite } from './site.mjs';

let options;
try {
  options = readOptions(process.argv.slice(2));
} catch (error) {
  console.error(error.message);
  process.exit(2);
}

const interruption = new AbortController();
const { signal } = interruption;
for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => interruption.abort());

const began = Date.now();
const total = { faults: 0, findings: 0 };
for (const target of options.targets) {
  if (signal.aborted) break;
  const site = await createSite(target);
  console.log(site.title);
  let keep = false;
  try {
    const result = await runRound(site, { ...options, seed: `${options.seed}/${target.name}`, signal });
    printRound(result);
    total.faults += result.faults.length;
    total.findings += result.findings.length;
    keep = options.keep && result.findings.length > 0;
  } finally {
    await site.stop();
    if (keep) console.log(`  Kept ${site.folder} and the database ${new URL(site.urls.database).pathname}`);
    else await site.remove();
  }
}

const seconds = Math.round((Date.now() - began) / 1000);
const verdict = signal.aborted ? 'interrupted' : `${total.findings} findings`;
console.log(`Seed ${options.seed}: ${total.faults} faults in ${seconds} s, ${verdict}`);
process.exitCode = total.findings > 0 || signal.aborted ? 1 : 0;
