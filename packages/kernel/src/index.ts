export { z } from 'zod';
// These are data, and live with the design.
export { defineArtifact, defineFeature, evaluate, ExitCode, Random } from '@cellwright/design';
export type { ArtifactDefinition, Evaluation, Fact, FeatureDefinition, Problem } from '@cellwright/design';
export type { Entries, Executor, Job, JobContext, JobHandler, JobHost } from '@cellwright/design';
export type {
  JobOutcome,
  JobOutput,
  JobPool,
  MilpProblem,
  MilpSolution,
  MilpSolver,
} from '@cellwright/design';
export type {
  Hypergraph,
  Partition,
  Partitioner,
  PartitionProblem,
  WirelengthModel,
} from '@cellwright/design';
export type {
  Timer,
  TimingEndpoint,
  TimingEngine,
  TimingPath,
  TimingSummary,
  WireTree,
} from '@cellwright/design';
export { parseCondition } from './condition.js';
export { asPlugin, definitionsOf, parseOptions } from './declaration.js';
export { objectionTo } from './deprecated.js';
export { blamedOn, blamePlugin, CellwrightError, formatProblem } from './errors.js';
export { interrupted, isCellwrightError, messageOf } from './errors.js';
export type { RunEvent, RunListener, StageEvent } from './events.js';
export { asUse, treeOf, unrollFlow } from './flow.js';
export type {
  Branch,
  FlowGroup,
  FlowItem,
  FlowNode,
  FlowSpec,
  OptionValues,
  PluginUse,
  StageUse,
} from './flow.js';
export { type Configured, inject, injectable, Injector, servicesOf } from './injection.js';
export { assignReaders, extensionOf, type Inputs } from './inputs.js';
export { defineKind, PLUGIN_KINDS, STAGE_KINDS } from './kinds.js';
export type { KindDefinition, KindRules, PluginKind, StageKind } from './kinds.js';
export { packingDensity, PASS_METRICS, passOptions } from './passes.js';
export { type Plan, planFlow, planService, planServices, type ReaderStep, type Step } from './plan.js';
export { API_VERSION, definePlugin, isStagePlugin, KERNEL_ADDRESS, roleOf, rulesOf } from './plugin.js';
export type { ClassOf, Declaration, Definition, Plugin, ServiceFactory, Stamp } from './plugin.js';
export type { ReaderDeclaration, ReaderDefinition, ReaderPlugin, ServiceDefinition } from './plugin.js';
export type { ServicePlugin, StageDeclaration, StageDefinition, StagePlugin } from './plugin.js';
export { type Catalog, Registry } from './registry.js';
export { stepsFor } from './requirements.js';
export { checkInput, type Outcome, runFlow } from './runner.js';
export { defineService, SERVICE_KINDS, token } from './services.js';
export type { ServiceKind, ServiceKindDefinition, ServiceLookup, Services } from './services.js';
export { type Input, type RunSettings, Session, snapshotOf } from './session.js';
export type { Reader, ReaderContext, ReaderResult, Stage, StageContext, StageResult } from './stage.js';
export type { Metric, MetricInfo, OutputFile, Snapshot, StageRecord, State } from './state.js';
export { didYouMean } from './suggest.js';
