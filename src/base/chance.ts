/** The chance of `count` or more hits in `trials`, if each has the chance `each`. */
export function chanceOfAtLeast(count: number, trials: number, each: number): number {
  let [logTerm, total] = [trials * Math.log(1 - each), 0];
  for (let hits = 1; hits <= trials; hits++) {
    logTerm += Math.log(((trials - hits + 1) / hits) * (each / (1 - each)));
    if (hits >= count) total += Math.exp(logTerm);
  }
  return total;
}
