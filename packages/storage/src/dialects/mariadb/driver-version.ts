import { ConnectionError } from '../../errors';
import { load } from '../../support/load';

/** Some package managers only warn of a peer out of range, and these versions give wrong values without an error. */
export function refuseOldMysql2(): void {
  const version = installedVersion();
  if (version === undefined || version.localeCompare('3.25', 'en', { numeric: true }) >= 0) return;
  throw new ConnectionError(
    `MariaDB needs mysql2 3.25 or later, and ${version} is installed. Earlier versions misread some numbers and JSON columns. Run: npm install mysql2@3`,
  );
}

function installedVersion(): string | undefined {
  try {
    return (load('mysql2/package.json') as { version: string }).version;
  } catch {
    // A bundle has no manifests.
    return undefined;
  }
}
