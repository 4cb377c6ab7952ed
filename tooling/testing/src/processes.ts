import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';

export interface ScriptOptions {
  /** Reaches the script as the constant `input`, through JSON. */
  input?: unknown;
  env?: Record<string, string>;
  /** `require` resolves from here. The default is the package under test, which can require itself by name. */
  cwd?: string;
}

export interface ScriptResult {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

/** Starts `source`, the body of an async CommonJS function, in a Node.js process of its own. */
export function startScript(
  source: string,
  { input, env, cwd }: ScriptOptions = {},
): { child: ChildProcessWithoutNullStreams; ended: Promise<ScriptResult> } {
  const program = `(async (input) => {\n${source}\n})(JSON.parse(process.argv[1])[0])
    .catch((error) => { console.error(error); process.exit(1); });`;
  const child = spawn(process.execPath, ['-e', program, JSON.stringify([input])], {
    cwd,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
  }
  const ended = new Promise<ScriptResult>((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...output }));
  });
  return { child, ended };
}

/** Runs a script to its end and gives its standard output. Rejects when it fails. */
export async function runScript(source: string, options?: ScriptOptions): Promise<string> {
  const { code, signal, stdout, stderr } = await startScript(source, options).ended;
  if (code !== 0) throw new Error(`The script ended with ${code ?? signal}:\n${stderr}`);
  return stdout;
}
