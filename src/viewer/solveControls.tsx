import type { TargetedSubmitEvent, VNode } from "preact";
import { useState } from "preact/hooks";
import { expectNoUserErrors, request } from "./api/client.js";
import { useAction } from "./api/hooks.js";
import { Problem, Select } from "./controls.js";
import { graphql } from "./generated/gql.js";
import type { SolveMethod } from "./generated/graphql.js";
import { goTo } from "./place.js";
import { isUnderWay, type Run } from "./useRun.js";
import { number, words } from "./wording.js";

const START = graphql(`
  mutation Start($scenarioId: ID!, $options: SolveOptionsInput) {
    solveRunStart(scenarioId: $scenarioId, options: $options) {
      solveRun {
        id
      }
      userErrors {
        message
        path
      }
    }
  }
`);

const CANCEL = graphql(`
  mutation Cancel($id: ID!) {
    solveRunCancel(id: $id) {
      userErrors {
        message
        path
      }
    }
  }
`);

const METHODS: SolveMethod[] = ["AUTO", "SEQUENTIAL", "CYCLIC", "CLASSICAL", "GEOGRAPHICAL"];

export function SolveForm({ scenarioId }: { scenarioId: string }): VNode {
  const action = useAction();
  const [method, setMethod] = useState(METHODS[0]);
  const [seconds, setSeconds] = useState("20");

  function start(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    action.run(async () => {
      const { solveRunStart } = await request(START, {
        scenarioId,
        options: { method, timeLimitSeconds: Number(seconds) },
      });
      expectNoUserErrors(solveRunStart.userErrors);
      goTo({ run: solveRunStart.solveRun?.id, timetable: undefined });
    });
  }

  return (
    <form class="solve" onSubmit={start}>
      <Select
        label="Method"
        value={method}
        options={METHODS.map((each) => [each, words(each)])}
        onChange={(value) => setMethod(value as SolveMethod)}
      />
      <label>
        Seconds
        <input
          type="number"
          min="1"
          required
          value={seconds}
          onInput={(event) => setSeconds(event.currentTarget.value)}
        />
      </label>
      <button class="primary">Solve</button>
      <Problem message={action.error} />
    </form>
  );
}

const OUTCOMES = {
  OPTIMAL: "Optimal",
  FEASIBLE: "Timetable found",
  INFEASIBLE: "Proven infeasible",
  UNKNOWN: "No timetable found",
};

export function describeRun({ status, outcome }: Pick<Run, "status" | "outcome">): string {
  return status === "COMPLETED" && outcome ? OUTCOMES[outcome] : words(status);
}

export function RunStatus({ run }: { run: Run }): VNode {
  const action = useAction();
  const { id, objectiveMinutes: objective, lowerBoundMinutes: bound } = run;
  const cancel = (): void =>
    action.run(async () => expectNoUserErrors((await request(CANCEL, { id })).solveRunCancel.userErrors));
  const figures = {
    Objective: number(objective, " min"),
    "Lower bound": number(bound, " min"),
    Gap: number(objective && bound != null ? (100 * (objective - bound)) / objective : null, "%"),
    Time: number(run.elapsedSeconds, " s"),
  };
  return (
    <section class="run" aria-label="Run">
      <div class="row">
        <strong role="status">
          {describeRun(run)}
          {run.status === "QUEUED" && run.queuePosition != null && `, place ${run.queuePosition}`}
        </strong>
        {isUnderWay(run) && (
          <button class="pushed" onClick={cancel}>
            Cancel
          </button>
        )}
      </div>
      {isUnderWay(run) && <progress aria-label="Solving" />}
      <dl>
        {Object.entries(figures).map(([name, figure]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      {run.message && <small>{run.message}</small>}
      <Problem message={run.failureReason ?? action.error} />
    </section>
  );
}
