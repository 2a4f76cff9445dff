const MOST_ENTRIES = 512; // random scenes would fill it without end

/**
 * Remembers what `make` gave for each description. Compiling is the slowest part of a scene.
 * @template Description, Made
 * @param {(description: Description) => Made} make
 * @returns {(description: Description) => Made}
 */
export function cached(make) {
  const made = new Map();
  return (description) => {
    const key = JSON.stringify(description);
    if (!made.has(key)) {
      if (made.size === MOST_ENTRIES) {
        made.delete(made.keys().next().value);
      }
      made.set(key, make(description));
    }
    return made.get(key);
  };
}
