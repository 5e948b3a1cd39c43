// The actions for json.cfg. Value and Member need none: one child's value passes up, and several make an array.

const CONTROLS = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

function unescaped(_, unit, letter) {
  return unit === undefined ? (CONTROLS[letter] ?? letter) : String.fromCharCode(Number.parseInt(unit, 16));
}

export const jsonActions = {
  Object(values) {
    const object = {};
    for (const [key, , value] of values[1]) {
      if (key !== "__proto__") object[key] = value;
      // Assigning to this one key would change the object's prototype.
      else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    }
    return object;
  },
  Array: (values) => values[1],
  String(values) {
    const text = values[0].slice(1, -1);
    return text.includes("\\") ? text.replace(/\\(?:u(.{4})|(.))/g, unescaped) : text;
  },
  Number: (values) => Number(values[0]),
  True: () => true,
  False: () => false,
  Null: () => null,
};
