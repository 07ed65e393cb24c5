/** `*` is any text and `?` any character. Only the last star is ever retried, so no pattern takes long. */
export function matchesGlob(pattern: string, name: string): boolean {
  let [at, star, retry] = [0, -1, 0];
  for (let next = 0; next < name.length;) {
    if (pattern[at] === '*') [star, retry] = [at++, next];
    else if (pattern[at] === '?' || pattern[at] === name[next]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [star + 1, ++retry];
    else return false;
  }
  while (pattern[at] === '*') at++;
  return at === pattern.length;
}
