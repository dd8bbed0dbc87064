// Requests to the server. Of those to one route, only the latest counts.

import { grammarAsRead, state } from "./state.js";

export class Route {
  #path;
  #underWay = null;

  constructor(name) {
    this.#path = "api/" + name;
  }

  cancel() {
    this.#underWay?.abort();
  }

  // Returns null if the request is cancelled. A failure is an answer with a problem.
  async ask(question) {
    this.cancel();
    const { signal } = (this.#underWay = new AbortController());
    const body = JSON.stringify({ ...grammarAsRead(), inputAs: state.inputAs, nodes: true, ...question });
    let answer;
    try {
      const response = await fetch(this.#path, { method: "POST", headers: { "Content-Type": "application/json" }, body, signal });
      answer = response.ok ? await response.json() : failure(await response.text());
    } catch {
      answer = failure("There is no answer. Is ambi serve still running?");
    }
    return signal.aborted ? null : answer;
  }
}

const failure = (message) => ({ problems: [{ in: "input", message }] });

export const errorOf = (answer) => answer.problems?.findLast((problem) => !problem.warning)?.message ?? "";
