import { buildDist } from './build-dist.ts';
import { serverStarters, skipNotice } from './servers/obtain.ts';
import { isRequired, isSelected, type ServerName, serverNames, urlVariables } from './servers/selection.ts';
import type { Server } from './servers/server.ts';

/** Afterwards each `NATTY_TEST_*_URL` names a usable database, or is unset and its tests are skipped. */
export default async function setup(): Promise<() => Promise<void>> {
  const servers: Server[] = [];
  const teardown = async () => {
    await Promise.all(servers.map((server) => server.dispose()));
  };

  async function provide(name: ServerName): Promise<void> {
    const starters = isSelected(name) ? await serverStarters(name) : [];
    if (starters.length === 0 && isSelected(name)) {
      if (isRequired(name)) throw new Error(`NATTY_TEST_REQUIRE forbids this: ${skipNotice(name)}`);
      console.warn(skipNotice(name));
    }
    await allEnded(
      urlVariables(name).map(async (variable, at) => {
        delete process.env[variable];
        const server = await starters[at]?.();
        if (!server) return;
        servers.push(server);
        process.env[variable] = server.url;
      }),
    );
  }

  // Most tests run on the sources, and are wanted most when the build is broken. The packaging tests fail then.
  const building = buildDist().catch((error) =>
    console.warn(`*** dist/ is stale, because the build failed. ***\n${error}`),
  );
  try {
    await allEnded([building, ...serverNames.map(provide)]);
  } catch (error) {
    await teardown();
    throw error;
  }
  return teardown;
}

/** `Promise.all`, but it fails only when nothing is still starting, so that no server is left behind. */
async function allEnded(work: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(work);
  await Promise.all(work);
}
