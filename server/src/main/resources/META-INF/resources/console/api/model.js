/** The API's JSON, as far as the console reads it. Times are ISO 8601. */

/**
 * @template T
 * @typedef {{ items: T[], next: string | null }} Page
 */

/**
 * @typedef {"viewer" | "dispatcher" | "administrator"} Role
 * @typedef {"normal" | "broadcast" | "imminent-peril" | "emergency" | "system"} Urgency
 * @typedef {{ id: string | null, kind: string | null, alias: string | null }} Who
 * @typedef {{ latitude: number, longitude: number }} Location
 * @typedef {{ where: string | null, cause: string, fix: string | null }} Mistake
 */

/**
 * @typedef {{ name: string, role: Role, agency: string | null, hearsLosingAudio: boolean }} Account
 * @typedef {Account & { csrfToken: string }} Session
 * @typedef {{ id: string, name: string, role: Role, agency: string | null, address: string, began: string,
 *   seen: string }} Login
 * @typedef {{ accounts: boolean, oidc: boolean }} LoginOptions
 * @typedef {{ name: string, role: Role }} Agency
 * @typedef {{ id: string, name: string, role: Role, agency: string | null, created: string, expires: string | null,
 *   token?: string }} Token
 * @typedef {{ id: string, time: string, account: string, action: string, subject: string, detail: string | null }} AuditEntry
 * @typedef {{ name: string, url: string, events: string[], waiting: number, lastDelivered: string | null,
 *   lastError: string | null }} Webhook
 * @typedef {{ changes: string[], needsRestart: string[] }} Reload
 */

/**
 * @typedef {{ address: string, patch: string | null, up: boolean, detail: string | null }} SystemGroup
 * @typedef {{ name: string, kind: string, agencies: string[], up: boolean, detail: string | null, since: string | null,
 *   groups: SystemGroup[] }} System
 * @typedef {{ over: number, who: Who, system: string, address: string, state: "talking" | "losing" | "queued",
 *   urgency: Urgency, priority: number, since: string }} Talker
 * @typedef {"idle" | "joining" | "in-call" | "talking" | "hearing" | "not-hearing" | "down"} LegState
 * @typedef {{ system: string, kind: string, address: string, state: LegState, reason: string | null }} Leg
 * @typedef {{ name: string, kind: "patch" | "regroup" | "private-call", permanent: boolean, agencies: string[],
 *   protection: string, urgency: Urgency, inCall: boolean, talkers: Talker[], legs: Leg[] }} Patch
 * @typedef {{ name: string, patch?: string }} Regroup
 * @typedef {{ id: number, kind: "emergency" | "imminent-peril" | "alert", who: Who, system: string | null,
 *   address: string | null, patch: string | null, agencies: string[], location: Location | null, raised: string,
 *   acknowledged: string | null, acknowledgedBy: string | null, ended: string | null, ending: string | null }} Emergency
 * @typedef {{ key: string, text: string, since: string, agencies: string[] }} Alarm
 * @typedef {{ kind: string, text: string, detail: string | null, count: number, last: string }} Fault
 */

/**
 * @typedef {{ system: string, id: string, address: string | null, inForce: boolean }} UserId
 * @typedef {{ id: number, alias: string, ids: UserId[], agencies: string[], priority: number | null, type: string | null,
 *   permissions: string[], answering: string, permanent: boolean }} User
 * @typedef {{ id: number, system: string, group: string, alias: string, description: string | null,
 *   category: string | null, agencies: string[] }} Group
 * @typedef {{ row: number, id: string, alias: string, before: string | null, detail: string | null,
 *   change: "add" | "change" }} ImportChange
 * @typedef {{ format: string, list: string, encoding: string, columns: string[], rows: number, added: number,
 *   changed: number, unchanged: number, notes: string[], applied: boolean, changes: ImportChange[] }} ImportResult
 * @typedef {{ stage: string, done: number, total: number }} Progress
 */

/**
 * @typedef {{ system: string, address: string, heard: "all" | "part" | "none", reason: string | null }} Reach
 * @typedef {{ id: number, call: number | null, time: string, patch: string, via: string | null, who: Who, system: string,
 *   address: string, urgency: Urgency, priority: number, playable: boolean, audioNote: string | null,
 *   outcome: "heard" | "partly-heard" | "unheard" | "denied" | "losing" | "cut-short",
 *   ending: string | null, durationMs: number, location: Location | null, legs: Reach[], accessMs: number | null,
 *   addedDelayMs: number | null, lostMs: number | null, audio: "none" | "clear" | "encrypted" }} Over
 * @typedef {{ id: number, patch: string, began: string, ended: string | null, who: Who | null,
 *   ending: string | null, agencies: string[] }} Call
 * @typedef {{ time: string, from: number, to: number, protocol: string, label: string, detail: string | null }} Step
 * @typedef {{ parties: string[], steps: Step[], complete: boolean }} Ladder
 * @typedef {{ time: string, value: number, emergency: boolean }} Point
 * @typedef {{ key: string, title: string, unit: string, limit: number, percentile: number, clause: string, count: number,
 *   atPercentile: number | null, withinLimit: number | null, points: Point[] }} Measure
 */

export {};
