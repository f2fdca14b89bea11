/** Derives each result once. The keys must be few, as those that come from the definitions are. */
export function remembered<Key, Result>(derive: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      result = derive(key);
      results.set(key, result);
    }
    return result;
  };
}
