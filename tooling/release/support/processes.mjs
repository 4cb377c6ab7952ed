import { spawn } from 'node:child_process';

/** The environment of a user's shell: without what npm, the test runner or Medusa's own settings put there. */
export function userEnvironment() {
  const added =
    /^(npm_(?!config_)|npm_config_(loglevel|local_prefix)$|INIT_CWD$|NODE_(ENV|PATH|TEST_CONTEXT)$|MEDUSA_(?!TEST_))/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !added.test(name)));
}

/** Runs a program to its end, or for `seconds`. `code` is the exit code, or words for what stopped it. */
export function attempt(command, args, { cwd, env = userEnvironment(), input = '', seconds = 1200 } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, env });
    const result = { stdout: '', stderr: '' };
    const timer = setTimeout(() => {
      result.code = `still running after ${seconds} s`;
      child.kill('SIGKILL');
      // Its own children may hold the pipes open.
      child.stdout.destroy();
      child.stderr.destroy();
    }, seconds * 1000).unref();
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (result[name] += text));
    // A program need not read its input.
    child.stdin.on('error', () => {}).end(input);
    child.on('error', reject).on('close', (code, signal) => {
      clearTimeout(timer);
      resolve({ code: code ?? signal, ...result });
    });
  });
}

/** Gives a program's standard output, or throws with all that it printed. */
export async function run(command, args, options) {
  const { code, stdout, stderr } = await attempt(command, args, options);
  if (code !== 0) throw new Error(`${[command, ...args].join(' ')} failed (${code}):\n${stdout}${stderr}`);
  return stdout;
}
