import type { Exception } from './subject.ts';

export const exceptions: Exception[] = [];
