import { once } from 'node:events';
import { join } from 'node:path';
import { temporaryFolder } from './folders';
import { startScript } from './processes';

export interface TestS3 {
  /** Exists, and starts empty. */
  bucket: string;
  /** For an S3 client, or the `s3` option of `openMediaLibrary`. */
  options: {
    endpoint: string;
    region: string;
    forcePathStyle: true;
    credentials: { accessKeyId: string; secretAccessKey: string };
  };
  /** A media root that carries the endpoint, region and credentials. */
  url(prefix?: string): string;
  stop(): Promise<void>;
}

const BUCKET = 'medusa-test';
const REGION = 'us-east-1';
/** The only account that s3rver knows. */
const KEY = 'S3RVER';

const SERVER = `
  const S3rver = require(input.module);
  const configureBuckets = [{ name: input.bucket }];
  const server = new S3rver({ address: '127.0.0.1', port: 0, silent: true, directory: input.folder, configureBuckets });
  console.log((await server.run()).port);
  // The pipe closes however the parent ends, so no server outlives its test.
  process.stdin.on('end', () => process.exit()).resume();`;

/** Leaves the AWS SDK nowhere to look but the options it is given, here and in child processes. */
function isolateAwsSdk(folder: string): void {
  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name];
  process.env.AWS_EC2_METADATA_DISABLED = 'true';
  process.env.AWS_CONFIG_FILE = join(folder, 'no-config');
  process.env.AWS_SHARED_CREDENTIALS_FILE = join(folder, 'no-credentials');
}

/** Starts s3rver, an S3-compatible server, on loopback in a process of its own. */
export async function startS3(): Promise<TestS3> {
  const folder = temporaryFolder();
  isolateAwsSdk(folder.path);
  const { child, ended } = startScript(SERVER, {
    input: { module: require.resolve('s3rver'), bucket: BUCKET, folder: folder.path },
    // s3rver makes the tokens of long listings with DES.
    env: { NODE_OPTIONS: '--openssl-legacy-provider' },
  });
  const started = await Promise.race([once(child.stdout, 'data'), ended]);
  if (!Array.isArray(started)) {
    folder.remove();
    throw new Error(`The S3 server did not start:\n${started.stderr}`);
  }
  const endpoint = `http://127.0.0.1:${Number(started[0])}`;
  return {
    bucket: BUCKET,
    options: {
      endpoint,
      region: REGION,
      forcePathStyle: true,
      credentials: { accessKeyId: KEY, secretAccessKey: KEY },
    },
    url: (prefix = '') => `s3://${KEY}:${KEY}@${BUCKET}/${prefix}?endpoint=${endpoint}&region=${REGION}`,
    async stop() {
      child.stdin.end();
      await ended;
      folder.remove();
    },
  };
}
