import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { download } from "../api/client.js";
import { useAction, useQuery } from "../api/hooks.js";
import { Problem, Waiting } from "../controls.js";
import { graphql } from "../generated/gql.js";
import type { DownloadFragment } from "../generated/graphql.js";

graphql(`
  fragment Download on Export {
    format
    description
    fileName
    url
  }
`);

const SCENARIO_EXPORTS = graphql(`
  query ScenarioExports($id: ID!) {
    scenario(id: $id) {
      exports {
        ...Download
      }
    }
  }
`);

const TIMETABLE_EXPORTS = graphql(`
  query TimetableExports($id: ID!) {
    timetable(id: $id) {
      exports {
        ...Download
      }
    }
  }
`);

interface Field {
  name: string;
  label: string;
  placeholder: string;
}

const DATES: Field[] = [
  { name: "fromDate", label: "First day", placeholder: "YYYY-MM-DD" },
  { name: "toDate", label: "Last day", placeholder: "YYYY-MM-DD" },
];

/** What some formats must say and a scenario does not know. */
const FIELDS: Partial<Record<string, Field[]>> = {
  railml: DATES,
  gtfs: [
    { name: "agencyName", label: "Agency", placeholder: "Name" },
    { name: "agencyUrl", label: "Website", placeholder: "https://example.org" },
    { name: "agencyTimezone", label: "Time zone", placeholder: "Europe/Zurich" },
    ...DATES,
  ],
};

function historyFiles(scenarioId: string): DownloadFragment[] {
  const query = new URLSearchParams({ filter: JSON.stringify({ scenarioIds: [scenarioId] }) }).toString();
  return Object.entries({ xlsx: "a workbook", csv: "a CSV file" }).map(([format, kind]) => ({
    format,
    description: `the scenario's runs as ${kind}`,
    fileName: `solve-runs.${format}`,
    url: `/solve-runs.${format}?${query}`,
  }));
}

export function Downloads({ scenarioId, timetableId }: { scenarioId: string; timetableId?: string }): VNode {
  const ofScenario = useQuery(SCENARIO_EXPORTS, { id: scenarioId });
  const ofTimetable = useQuery(TIMETABLE_EXPORTS, timetableId ? { id: timetableId } : undefined);
  const list = (files?: DownloadFragment[]): VNode[] | undefined =>
    files?.map((file) => <Download key={file.url} file={file} />);
  return (
    <div class="report">
      {timetableId && <h3>The timetable</h3>}
      {timetableId && (list(ofTimetable.data?.timetable?.exports) ?? <Waiting on={ofTimetable} />)}
      <h3>The scenario</h3>
      {list(ofScenario.data?.scenario?.exports) ?? <Waiting on={ofScenario} />}
      <h3>The history</h3>
      {list(historyFiles(scenarioId))}
    </div>
  );
}

function Download({ file: { format, description, fileName, url } }: { file: DownloadFragment }): VNode {
  const action = useAction();
  const [warnings, setWarnings] = useState<string[]>([]);
  function start(form: HTMLFormElement): void {
    const address = new URL(url, location.href);
    for (const [name, value] of new FormData(form)) if (value) address.searchParams.set(name, value as string);
    action.run(async () => setWarnings(await download(address.pathname + address.search, fileName)));
  }
  return (
    <form
      class="download"
      onSubmit={(event) => {
        event.preventDefault();
        start(event.currentTarget);
      }}
    >
      <button>{action.busy ? "Preparing…" : fileName}</button>
      <div>
        {description}
        {FIELDS[format] && (
          <div class="row">
            {FIELDS[format].map(({ label, ...field }) => (
              <label key={label}>
                {label}
                <input {...field} />
              </label>
            ))}
          </div>
        )}
        <Problem message={action.error} />
        {warnings.map((warning) => (
          <small>{warning}</small>
        ))}
      </div>
    </form>
  );
}
