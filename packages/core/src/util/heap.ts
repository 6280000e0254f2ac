/** What Node gives a large machine. It stands in where the runtime does not tell. */
const USUAL_HEAP = 4 * 2 ** 30;
/** The young generation, which keeps nothing for long, and what a program starts with. */
const SPOKEN_FOR = 56 * 2 ** 20;

let room: number | undefined;

/** How many bytes the heap could hold. Running out of it cannot be caught. */
export function heapRoom(): number {
  if (room !== undefined) return room;
  const size =
    globalThis.process?.getBuiltinModule?.('node:v8')?.getHeapStatistics?.().heap_size_limit || USUAL_HEAP;
  room = Math.max(size - SPOKEN_FOR, size / 8);
  return room;
}
