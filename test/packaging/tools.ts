/**
 * What the packaging tests install from the registry, as a user would. They are not the workspace's own
 * dependencies because they are large, and their versions are exact so that a run can be repeated.
 */
export const tools = {
  bun: 'bun@1.5.0',
  deno: 'deno@2.9.6',
  workerd: 'workerd@1.20261211.1',
  esbuild: 'esbuild@0.28.2',
  jest: ['jest@30.5.2', 'ts-jest@29.4.15', '@types/jest@30.0.0', 'typescript@5.9.3'],
  oldestTypeScript: 'typescript@5.2.2',
  newestTypeScript: 'typescript@7.1.2',
} as const;
