/** The solve options as flags. Their values are checked by the options' own schema. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError, type Path } from "../../common/inputError.js";
import { COORDINATIONS, CYCLE_BASES, FIXATIONS, PARTITIONS, START_METHODS } from "../../solver/methodOptions.js";
import { METHODS } from "../../solver/options.js";
import { kebabCase, reworded } from "../flagNames.js";
import { number, repeated } from "../flagValues.js";
import type { ImportFlags } from "../importFlags.js";

/** The flags that are not solve options. */
export interface SolveFlags extends ImportFlags {
  out?: string;
  repairsOut?: string;
  json?: boolean;
  start?: string;
  pinAll?: boolean;
  pinTolerance?: number;
}

type Parse = (text: string, earlier: unknown) => unknown;
type Flag = [option: string, flags: string, description: string, parse?: Parse];

const codes = (text: string): string[] => text.split(",").map((code) => code.trim());

function choice(option: string, flags: string, description: string, choices: readonly string[]): Flag {
  const plain = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");
  const offered = choices.map(kebabCase).join(", ");
  const parse = (text: string): string => {
    const chosen = choices.find((each) => plain(each) === plain(text));
    if (!chosen) throw new InvalidArgumentError(`Give one of ${offered}.`);
    return chosen;
  };
  return [option, flags, `${description}: ${offered}`, parse];
}

/** `IC1`, or `line=IC1,point=BN,event=departure`. */
function pin(text: string): Record<string, unknown> {
  if (!text.includes("=")) return { line: text };
  return Object.fromEntries(
    codes(text).map((part): [string, unknown] => {
      const [, field, value] = /^(\w+)=(.*)$/.exec(part) ?? [];
      if (!field)
        throw new InvalidArgumentError("Give a line's code, or fields such as line=IC1,point=BN,event=departure.");
      if (field === "direction" || field === "event") return [field, value.toUpperCase()];
      return [field, field === "visit" || field === "toleranceSeconds" ? number(value) : value];
    }),
  );
}

const GROUPS: Record<string, Flag[]> = {
  "Solving:": [
    choice("method", "--method <name>", "the first is the default", METHODS),
    ["timeLimitSeconds", "--time-limit <seconds>", "stop after this long (default: 60)", number],
    ["gap", "--gap <fraction>", "stop this close to the lower bound, such as 0.03 (default: 0)", number],
    ["stallSeconds", "--stall <seconds>", "stop after this long without a better timetable", number],
    ["workLimit", "--work-limit <units>", "auto: stop after this much work; repeats exactly with one thread", number],
    ["seed", "--seed <number>", "seeds all random choices (default: 0)", number],
    ["threads", "--threads <count>", "at most this many solver threads (default: the cores)", number],
    choice("cycleBasis", "--cycle-basis <name>", "for cyclic, by default train-ordered", CYCLE_BASES),
    choice("startMethod", "--start-method <name>", "a method that runs first", START_METHODS),
    ["relax", "--relax", "if no timetable exists, relax connections, separations and dwell limits"],
    choice("objective", "--objective <name>", "what to minimise", ["scenario", "passengers"]),
    [
      "transferPenaltySeconds",
      "--transfer-penalty <seconds>",
      "what a change costs a passenger (default: 300)",
      number,
    ],
  ],
  "Re-planning:": [
    ["start", "--start <file>", "a timetable to start from"],
    [
      "pins",
      "--pin <what>",
      "keep a line's times, or those of line=IC1,point=BN,event=departure; may be repeated",
      repeated((text) => [pin(text)]),
    ],
    ["pinAll", "--pin-all", "keep the times of every line that the start timetable has"],
    ["pinAll.except", "--except <lines>", "with --pin-all: these lines stay free", repeated(codes)],
    ["pinAll.toleranceSeconds", "--pin-tolerance <seconds>", "how far pinned times may move (default: 0)", number],
    [
      "changeWeight",
      "--change-weight <weight>",
      "the cost in minutes of moving a train by a minute (default: 0)",
      number,
    ],
  ],
  "Sequential decomposition:": [
    choice("sequential.partition", "--partition <name>", "how lines are grouped", PARTITIONS),
    [
      "sequential.startingLines",
      "--starting-lines <lines>",
      "grow one group around each, as in IC1,S3",
      repeated(codes),
    ],
    ["sequential.groups", "--group <lines>", "a group of your own; may be repeated", repeated((text) => [codes(text)])],
    ["sequential.fuseGroups", "--fuse-groups", "plan all groups but the last in one step"],
    ["sequential.groupCount", "--group-count <count>", "the number of groups", number],
    ["sequential.groupSize", "--group-size <events>", "arrivals and departures in a group (default: 450)", number],
    choice("sequential.fixation", "--fixation <name>", "how planned lines are held", FIXATIONS),
    [
      "sequential.marginSeconds",
      "--margin <seconds>",
      "the window around a planned time (default: 480 in an hour)",
      number,
    ],
    [
      "sequential.marginGrowthSeconds",
      "--margin-growth <seconds>",
      "added by a back iteration (default: 120 in an hour)",
      number,
    ],
    ["sequential.innerGap", "--inner-gap <fraction>", "the gap at which every step but the last ends", number],
    ["sequential.finalGap", "--final-gap <fraction>", "the gap at which the last step ends", number],
    ["sequential.maxBackIterations", "--max-back-iterations <count>", "give up after this many in one step", number],
    ["sequential.startedSteps", "--no-started-steps", "Algorithm 4 as the thesis wrote it"],
    [
      "sequential.postOptimisationSeconds",
      "--post-optimisation <seconds>",
      "time for the closing MILP; 0 leaves it out",
      number,
    ],
  ],
  "Geographical decomposition:": [
    choice("geographical.coordination", "--coordination <name>", "how the regions agree", COORDINATIONS),
    [
      "geographical.firstRegion",
      "--first-region <points>",
      "the points of the first region, as in BN,TH",
      repeated(codes),
    ],
    ["geographical.maxIterations", "--max-iterations <count>", "the most rounds of coordination", number],
  ],
};
const FLAGS = Object.values(GROUPS).flat();

export function addSolveFlags(command: Command): Command {
  for (const [heading, flags] of Object.entries(GROUPS)) {
    for (const [, name, description, parse] of flags) {
      const option = new Option(name, description).helpGroup(heading);
      command.addOption(parse ? option.argParser(parse) : option);
    }
  }
  return command;
}

/** The options that the flags give, not yet validated, and without the start timetable, which is still a file. */
export function optionsFromFlags(command: Command): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [path, flags] of FLAGS) {
    const name = new Option(flags).attributeName();
    if (path === "start" || command.getOptionValueSource(name) !== "cli") continue;
    const [section, field] = path.split(".");
    const value: unknown = path === "pinAll" ? {} : command.getOptionValue(name);
    options[section] = field ? { ...(options[section] as object), [field]: value } : value;
  }

  const { pinAll, pinTolerance: toleranceSeconds } = command.opts<SolveFlags>();
  if (options.pins) options.pins = (options.pins as object[]).map((each) => ({ toleranceSeconds, ...each }));
  if (pinAll) return options;
  if (command.getOptionValue("except") || (options.pinAll && !options.pins)) {
    throw InputError.of(
      "INVALID_OPTIONS",
      "--except needs --pin-all, and --pin-tolerance needs that or --pin. Add it.",
    );
  }
  delete options.pinAll;
  return options;
}

/** The flag behind an option's path. */
export function flagOf(path: Path): string | undefined {
  const flag = FLAGS.findLast(([option]) => `${path.join(".")}.`.startsWith(`${option}.`));
  return flag?.[1].split(" ")[0];
}

/** Runs a validation of the options, and lets its faults name flags in place of paths. */
export function withFlagNames<Result>(validate: () => Result): Result {
  try {
    return validate();
  } catch (error) {
    throw reworded(error, (fault) => {
      const flag = flagOf(fault.path);
      const field = flag === "--pin" ? fault.path.slice(2) : [];
      return flag ? { ...fault, path: [[flag, ...field].join(" ")] } : fault;
    });
  }
}
