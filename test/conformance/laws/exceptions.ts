import { exceptions as mssql } from './mssql.ts';
import { exceptions as mysql } from './mysql.ts';
import { exceptions as pg } from './pg.ts';
import { exceptions as sqlite } from './sqlite.ts';
import type { Exception } from './subject.ts';

export const exceptions: Exception[] = [...pg, ...mysql, ...sqlite, ...mssql];
