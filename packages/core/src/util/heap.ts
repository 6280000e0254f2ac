/** What Node gives a large machine. It stands in where the runtime does not tell. */
const USUAL_HEAP = 4 * 2 ** 30;

let heap: number | undefined;

/** How many things of this many bytes the heap could hold. Running out of it cannot be caught. */
export function mostInHeap(bytesEach: number): number {
  heap ??=
    globalThis.process?.getBuiltinModule?.('node:v8')?.getHeapStatistics?.().heap_size_limit || USUAL_HEAP;
  return Math.floor(heap / bytesEach);
}
