import { execFileSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

// Servers are installed here, which is not on an ordinary user's PATH.
const systemFolders = ['/usr/sbin', '/usr/local/sbin', '/usr/libexec'];

export function findBinary(name: string, moreFolders: readonly string[] = []): string | undefined {
  return candidates(name, moreFolders)[0];
}

/** MariaDB also installs its programs under MySQL's names, so those have to be asked whose they are. */
export function findMySqlBinary(name: string): string | undefined {
  return candidates(name, []).find(
    (path) => !/mariadb/i.test(execFileSync(path, ['--no-defaults', '--version'], { encoding: 'utf8' })),
  );
}

export function requireBinary(name: string, debianPackage: string, moreFolders?: readonly string[]): string {
  const path = findBinary(name, moreFolders);
  if (!path) throw new Error(`${name} is not installed (on Debian: apt-get install ${debianPackage}).`);
  return path;
}

/** The folder that a program was installed under, such as /usr, even if it is reached by a link. */
export function prefixOf(program: string): string {
  return dirname(dirname(realpathSync(program)));
}

function candidates(name: string, moreFolders: readonly string[]): string[] {
  const folders = [...(process.env.PATH?.split(delimiter) ?? []), ...moreFolders, ...systemFolders];
  return folders.map((folder) => join(folder, name)).filter((path) => existsSync(path));
}
