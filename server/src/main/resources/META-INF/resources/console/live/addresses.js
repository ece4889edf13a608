/** Reads the addresses that the gateway gives to legs. */

/**
 * The roster has a talkgroup's plain number where a leg's address also has its network: 819 and bee07.ad5.819.
 *
 * @param {string} address
 */
export function plainGroup(address) {
  return /^(?:[0-9a-f]+[.-]){2}(\d+)$/i.exec(address)?.[1] ?? address;
}

/**
 * What is left to call it by when the roster has no name.
 *
 * @param {string} address
 */
export function shortAddress(address) {
  return plainGroup(address).replace(/^sips?:/, "");
}

/**
 * A leg leads to a group, to one radio, or to one member of a group that the gateway hosts. A lone SIP address may be a
 * group's or a user's, and is given as a group.
 *
 * @param {string} address
 * @returns {{ user: string | null, group: string | null }}
 */
export function partsOf(address) {
  const [, member, group] = /^(sips?:\S+) in (\S+)$/.exec(address) ?? [];
  if (member && group) return { user: member, group };
  const [, unit] = /^unit (\S+)$/.exec(address) ?? [];
  return unit ? { user: unit, group: null } : { user: null, group: address };
}
