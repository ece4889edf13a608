/** @import { ProblemBody, Query } from "../api/client.js" */
/** @import { ImportResult, Progress } from "../api/model.js" */
import { Problem, request, url } from "../api/client.js";

/**
 * Sends a list, and follows the gateway's lines of progress to its result.
 *
 * @param {ArrayBuffer} content
 * @param {Query} options
 * @param {(progress: Progress) => void} onProgress
 * @returns {Promise<ImportResult>}
 */
export async function upload(content, options, onProgress) {
  const response = await request(url("/roster/imports", options), {
    method: "POST",
    headers: { "Content-Type": "application/octet-stream", Accept: "application/x-ndjson" },
    body: content,
    signal: null,
  });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let partial = "";
  for (let done = false; !done; ) {
    const chunk = await reader?.read().catch(() => undefined);
    done = chunk?.value === undefined;
    const lines = (partial + (chunk?.value ?? "")).split("\n");
    partial = chunk?.done ? "" : (lines.pop() ?? "");
    for (const line of lines.filter((text) => text.trim())) {
      /** @type {{ progress?: Progress, result?: ImportResult, problem?: ProblemBody }} */
      const { progress, result, problem } = JSON.parse(line);
      if (result) return result;
      if (problem) throw new Problem(problem);
      if (progress) onProgress(progress);
    }
  }
  throw new Error("The connection broke. An import is all or nothing: preview the file again to see which it was.");
}
