import { describeValue, InvalidArgumentError } from '@medusa/core-object';

export interface S3Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
  expiration?: Date;
}

/** Each of these wins over what the root's URL says. */
export interface S3Options {
  /** For a service other than AWS. */
  endpoint?: string;
  /** Needed for AWS; `us-east-1` when there is an endpoint. */
  region?: string;
  /** Keys, or one of the AWS SDK's credential providers. Nothing else is ever searched for credentials. */
  credentials?: S3Credentials | (() => Promise<S3Credentials>);
  /** Puts the bucket in the path, not the host name. The default when there is an endpoint. */
  forcePathStyle?: boolean;
}

export interface S3Settings extends Required<Omit<S3Options, 'endpoint'>> {
  endpoint: string | undefined;
  bucket: string;
  /** Empty, or ends with a slash. */
  prefix: string;
}

const FORM = 's3://KEY:SECRET@bucket/prefix?region=eu-west-1 (or ?endpoint=https://…)';

// No message repeats the URL or keeps the parser's error, since either may hold the secret.
function parse(root: string): { url: URL; path: string; credentials: S3Credentials | undefined } {
  const url = URL.canParse(root) ? new URL(root) : undefined;
  try {
    if (url?.hostname && !url.port && !url.hash && !url.pathname.includes('@')) {
      const keys = { accessKeyId: decodeURIComponent(url.username), secretAccessKey: decodeURIComponent(url.password) };
      return { url, path: decodeURIComponent(url.pathname), credentials: url.password ? keys : undefined };
    }
  } catch {
    // Bad percent-encoding.
  }
  throw new InvalidArgumentError(`The root is not a valid S3 URL. Write ${FORM}, with the secret percent-encoded.`);
}

export function readS3Settings(root: string, options: S3Options = {}): S3Settings {
  const { url, path, credentials: keysInUrl } = parse(root);
  for (const name of url.searchParams.keys()) {
    if (name !== 'endpoint' && name !== 'region') {
      throw new InvalidArgumentError(`An S3 root takes "endpoint" and "region", got ${describeValue(name)}.`);
    }
  }
  const endpoint = options.endpoint ?? url.searchParams.get('endpoint') ?? undefined;
  if (endpoint !== undefined && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
    throw new InvalidArgumentError('The S3 endpoint must be a URL that begins with http:// or https://.');
  }
  const region = options.region ?? url.searchParams.get('region') ?? (endpoint && 'us-east-1');
  if (!region) throw new InvalidArgumentError(`An S3 root needs a region. Set s3.region, or write ${FORM}.`);
  const credentials = options.credentials ?? keysInUrl;
  if (!credentials)
    throw new InvalidArgumentError(`An S3 root needs credentials. Set s3.credentials, or write ${FORM}.`);
  const folders = path.split('/').filter(Boolean);
  return {
    bucket: url.hostname,
    prefix: folders.map((folder) => `${folder}/`).join(''),
    endpoint,
    region,
    credentials,
    forcePathStyle: options.forcePathStyle ?? endpoint !== undefined,
  };
}
