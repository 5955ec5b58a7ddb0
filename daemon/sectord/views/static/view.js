// What is being looked at. Every drawing reads this, and changes it only through its methods.

import { paint } from "./colours.js";
import { boundsOf, crossings } from "./geometry.js";
import { clamp, greatest } from "./scales.js";
import { bandsOf, demandOf, overlap, spans, volumesOf } from "./sectors.js";

export class View {
  /** Airspace, limits, windows and episodes; on the live page also `now`, `frozenUntil` and `ask`. */
  scene;
  /** The map, or what is shown in its place. */
  tab = "map";
  start = null;
  level = null;
  north = null;
  sector = null;
  isZoomed = false;
  violation = null;
  /** The sector and the period of the chosen episode, which may shift from one plan to the next. */
  episodeChoice = null;
  /** The one of its flights that stands out on the map. */
  flight = null;
  /** The track or the conflict that is named on the map, by its words. */
  named = null;
  /** The place that is being picked or drawn on the map, if any. */
  marking = null;
  shown = { traffic: true, conflicts: true, violations: true, changes: false };

  constructor(scene, onChange) {
    this.scene = scene;
    this.onChange = onChange;
    paint(scene.windows);
  }

  /** The chosen window. Until one is chosen, it is the present one, or in a report the busiest. */
  get window() {
    const { windows, now } = this.scene;
    const chosen = windows.find(({ start }) => start === this.start);
    if (chosen) return chosen;
    return now === undefined
      ? greatest(windows, demandOf)
      : (windows.find(({ end }) => now < end) ?? windows.at(-1));
  }

  get episode() {
    const { episodeChoice } = this;
    return episodeChoice && this.scene.episodes.find((each) => each.sector === episodeChoice.sector && overlap(each, episodeChoice));
  }

  /** Something more about a window or an episode, as `value` or `error`. A report holds it, and the page asks. */
  detail(name, subject = this.window) {
    return this.scene.ask?.(name, subject) ?? { value: subject[name] };
  }

  get bands() {
    return bandsOf(this.window);
  }

  /** The chosen band. Until one is chosen, it is the one at a common cruising level, or the nearest. */
  get band() {
    const { bands } = this;
    const level = clamp(this.level ?? 360, bands[0].lower, bands.at(-1).lower);
    return bands.find((band) => spans(band, level));
  }

  /** Whether a volume has any level in the chosen band. */
  reaches({ lower, upper }) {
    return lower < this.band.upper && this.band.lower < upper;
  }

  /** The chosen sector, if the window has it. */
  get chosenSector() {
    return this.window.sectors.find(({ name }) => name === this.sector);
  }

  /** What the map has to hold. */
  get bounds() {
    return this.isZoomed && this.chosenSector
      ? boundsOf(this.chosenSector.volumes)
      : this.scene.airspace.bounds;
  }

  /** How far north the side view cuts. Until that is chosen, it is where it meets the most sectors. */
  get cut() {
    return this.north ?? richestCut(this.window);
  }

  /** Stay with the window on show, though the present moves on. */
  hold() {
    this.start = this.window.start;
  }

  choose(changes) {
    if ("start" in changes) this.violation = this.named = null;
    if (changes.scene) this.#takeOver(changes.scene);
    Object.assign(this, changes);
    this.onChange();
  }

  /** Where a lock has cut the chosen window in two, stay with the part that is to come. */
  #takeOver({ windows }) {
    paint(windows);
    const { start, end } = this.window;
    const rest = windows.find((window) => window.end === end && window.start > start);
    if (rest && start === this.start) this.start = rest.start;
  }

  chooseBand({ lower, upper }) {
    this.choose({ level: (lower + upper) / 2 });
  }

  /** Mark a sector, and move the map and the side view to where it is. A second time unmarks it. */
  chooseSector(sector, volume = sector.volumes[0]) {
    const isInSight = spans(volume, this.band.lower);
    const isAgain = sector.name === this.sector && isInSight;
    this.choose({
      sector: isAgain ? null : sector.name,
      isZoomed: this.isZoomed && !isAgain,
      level: isInSight ? this.level : (volume.lower + volume.upper) / 2,
      north: volume.label[1],
    });
  }

  /** And the window of its peak, or the present one if that has passed. */
  chooseEpisode({ sector, start, end, peakStart }) {
    const { windows, now } = this.scene;
    const moment = now < end ? Math.max(peakStart, now) : peakStart;
    const window = windows.find((each) => moment < each.end);
    this.choose({ episodeChoice: { sector, start, end }, flight: null, tab: "episodes", start: window.start });
  }

  /** Show the map, with the flights of the chosen episode marked at its sector's levels. */
  markFlights(flight = null) {
    const sector = this.window.sectors.find(({ name }) => name === this.episode.sector);
    const volume = sector?.volumes.find((each) => this.reaches(each)) ?? sector?.volumes[0];
    const level = volume && !this.reaches(volume) ? (volume.lower + volume.upper) / 2 : this.level;
    this.choose({ flight, tab: "map", sector: sector?.name ?? null, level });
  }

  chooseViolation(violation) {
    this.choose(this.isChosen(violation) ? { violation: null } : { violation, level: violation.point[2] });
  }

  isChosen(violation) {
    return JSON.stringify(violation) === JSON.stringify(this.violation);
  }
}

function richestCut(window) {
  const volumes = volumesOf(window);
  const met = (north) => volumes.filter((volume) => crossings(volume, north).length).length;
  // A little south of each label, so that the dashed line does not strike it through.
  const choices = volumes.map(({ label, room }) => label[1] - 0.6 * room);
  return greatest(choices, met);
}
