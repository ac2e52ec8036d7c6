/**
 * V8's deserializer returns typed arrays that are views of its whole input, and VS Code's message channel sends the
 * whole buffer behind each view. This gives every array a buffer of its own.
 */
export function ownBuffers<T>(value: T): T {
  if (ArrayBuffer.isView(value)) return (value as unknown as Float64Array).slice() as T;
  if (Array.isArray(value)) return value.map(ownBuffers) as T;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, ownBuffers(inner)])) as T;
}
