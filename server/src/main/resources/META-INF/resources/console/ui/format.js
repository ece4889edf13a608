/** @import { Location, Who } from "../api/model.js" */

/** @type {Record<string, string>} */
const KINDS = { mcptt: "MCPTT", p25: "P25", tetra: "TETRA", analog: "Analog", console: "Console" };

/** @param {string} kind */
export function kindName(kind) {
  return KINDS[kind] ?? kind;
}

/** @param {string} text */
export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * "imminent-peril" becomes "Imminent peril".
 *
 * @param {string} value
 */
export function words(value) {
  return capital(value.replaceAll("-", " "));
}

/** @param {Who | null} who */
export function whoName(who) {
  return who?.alias || who?.id || "Unknown talker";
}

/**
 * The ID, unless it is all that there is to call them by.
 *
 * @param {Who} who
 */
export function whoId(who) {
  return who.alias && who.id !== who.alias ? (who.id ?? "") : "";
}

/** @param {number} value */
function two(value) {
  return `${value}`.padStart(2, "0");
}

/** @param {string | number} time */
export function clockTime(time) {
  const date = new Date(time);
  return `${two(date.getHours())}:${two(date.getMinutes())}:${two(date.getSeconds())}`;
}

/** @param {string | number} time */
export function day(time) {
  const date = new Date(time);
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
}

/** @param {string | number} time */
export function dateTime(time) {
  return `${day(time)} ${clockTime(time)}`;
}

/** @param {number} ms */
export function elapsed(ms) {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (hours >= 48) return `${Math.floor(hours / 24)} days`;
  return hours ? `${hours} h ${minutes % 60} min` : `${minutes}:${two(seconds % 60)}`;
}

/** @param {number} ms */
export function seconds(ms) {
  return `${(ms / 1000).toFixed(1)} s`;
}

/** @param {number} value */
export function number(value) {
  return value.toLocaleString("en", {
    maximumFractionDigits: Math.abs(value) < 10 ? 2 : Math.abs(value) < 100 ? 1 : 0,
  });
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} [many]
 */
export function counted(count, one, many = `${one}s`) {
  return `${number(count)} ${count === 1 ? one : many}`;
}

/**
 * In signed degrees, as a map or a dispatch system takes it.
 *
 * @param {Location} location
 */
export function place({ latitude, longitude }) {
  return `${latitude.toFixed(5)}, ${longitude.toFixed(5)}`;
}

/** @param {(string | null | undefined | false)[]} parts */
export function dotted(...parts) {
  return parts.filter(Boolean).join(" · ");
}
