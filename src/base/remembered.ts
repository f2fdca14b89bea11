/** Derives each result once. Keys that come from the input need a `limit`, past which all is forgotten. */
export function remembered<Key, Result>(derive: (key: Key) => Result, limit = Infinity): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      if (results.size >= limit) results.clear();
      result = derive(key);
      results.set(key, result);
    }
    return result;
  };
}
