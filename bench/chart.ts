import type { Results } from './measure.ts';
import { lead } from './report.ts';
import { workloads } from './workloads.ts';

const [WIDTH, LEFT, RIGHT, LINE] = [780, 290, 150, 22];

/** Natty against the best peer, as bars in SVG. */
export function chart(all: readonly Results[]): string {
  const bars = all.flatMap(({ title: server, rates }) =>
    [...rates].flatMap(([workload, byEntry], at) => {
      const ratio = lead(byEntry, 'peer');
      return ratio ? [{ ...ratio, group: at === 0 ? server : '', title: workloads[workload].title }] : [];
    }),
  );
  const scale = (WIDTH - LEFT - RIGHT) / Math.max(1, ...bars.map(({ median }) => median));
  let y = 34;
  const shapes = bars.flatMap(({ group, title, median, over }) => {
    y += group ? LINE * 1.5 : LINE;
    const width = Math.round(median * scale);
    return [
      `<text x="16" y="${y}" font-weight="bold">${group}</text>`,
      `<text x="${LEFT - 8}" y="${y}" text-anchor="end">${title}</text>`,
      `<rect x="${LEFT}" y="${y - 12}" width="${width}" height="15" fill="${median < 1 ? '#c2571a' : '#2b6cb0'}"/>`,
      `<text x="${LEFT + Math.max(width, Math.round(scale)) + 6}" y="${y}">${median.toFixed(2)}× ${over}</text>`,
    ];
  });
  const [height, even] = [y + 40, LEFT + Math.round(scale)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13">`,
    '<title>Natty against the best peer</title>',
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    '<text x="16" y="28" font-size="15" font-weight="bold">Natty\'s calls per second, as a multiple of the best peer\'s</text>',
    ...shapes,
    `<path d="M${even} 48V${y + 10}" stroke="#222" stroke-dasharray="3"/>`,
    `<text x="${even}" y="${y + 26}" text-anchor="middle">1×</text>`,
    '</svg>\n',
  ].join('\n');
}
