import { readFileSync } from 'node:fs';

export function example(path) {
  return readFileSync(new URL(`../../examples/${path}.fpde`, import.meta.url), 'utf8');
}
