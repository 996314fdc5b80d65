import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useQuery, useThrottled } from "./api/hooks.js";
import { Hint, Waiting } from "./controls.js";
import { graphql } from "./generated/gql.js";
import { linkTo } from "./place.js";
import { dateTime } from "./wording.js";

const SCENARIOS = graphql(`
  query Scenarios($search: String) {
    scenarios(first: 50, search: $search) {
      totalCount
      nodes {
        id
        name
        author
        updatedAt
      }
    }
  }
`);

export function ScenarioList(): VNode {
  const [search, setSearch] = useState("");
  const loaded = useQuery(SCENARIOS, { search: useThrottled(search, 300) || null });
  const scenarios = loaded.data?.scenarios;
  return (
    <main class="start">
      <p class="drop-zone">
        <strong>Drop a file anywhere on this page</strong>Taktwerk scenario, Netzgrafik-Editor drawing, GTFS, railML or
        spreadsheet
      </p>
      <div class="row">
        <h2>Scenarios</h2>
        <input
          class="pushed"
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      </div>
      {!scenarios && <Waiting on={loaded} />}
      {scenarios?.totalCount === 0 && (
        <Hint>{search ? "None matches." : "There are none yet. Open the example, or import a file."}</Hint>
      )}
      <ul class="links">
        {scenarios?.nodes.map(({ id, name, author, updatedAt }) => (
          <li key={id}>
            <a href={linkTo({ scenario: id }, {})}>
              {name}{" "}
              <small>
                {author}, {dateTime(updatedAt)}
              </small>
            </a>
          </li>
        ))}
      </ul>
      {scenarios && scenarios.totalCount > scenarios.nodes.length && (
        <Hint>These are the newest of {scenarios.totalCount}. Search for the others.</Hint>
      )}
    </main>
  );
}
