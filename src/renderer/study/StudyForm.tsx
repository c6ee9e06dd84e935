import { useState, type ReactNode } from 'react';
import { priorText } from '../../engine/models/priors.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import { DEFAULT_REPLICATIONS, MAX_REPLICATIONS, type StudyRequest } from '../../engine/study/design.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';
import { useAction } from '../api/hooks.ts';
import { useTrueModel } from '../data/TrueModel.tsx';
import { faultOf, Launcher } from '../fit/Launcher.tsx';
import { SeedField } from '../fit/MethodSection.tsx';
import { navigate } from '../frame/route.ts';
import { fieldOf, CheckListField, NumberField, TextField } from '../ui/fields.tsx';
import { Form } from '../ui/Form.tsx';
import { OptionFields, withEntry } from '../ui/OptionFields.tsx';
import { FoldedPanel, Panel } from '../ui/Panel.tsx';

const priorKey = ({ name, prior }: ParameterDefinition): string => (prior?.squared ? `${name}^2` : name);

function pick<Value>(record: Record<string, Value> = {}, names: string[]): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter(([name]) => names.includes(name)));
}

export function StudyForm({ models, like }: { models: ModelSummary[]; like?: StudyRequest }): ReactNode {
  const truth = useTrueModel(models, like);
  const [draft, setDraft] = useState<Partial<StudyRequest>>(like ?? { length: 1000 });
  const set = (change: Partial<StudyRequest>): void => setDraft({ ...draft, ...change });
  const start = useAction('startStudy', ({ study }) => navigate('studies', study));

  // What was chosen for another model or method waits in the draft, and is not sent.
  const { methods: offered } = models.find(({ name }) => name === truth.request.model) ?? models[0];
  const ticked = offered.filter(({ name }) => draft.methods?.includes(name));
  const usual = offered.find(({ name }) => name === truth.defaultMethod) ?? offered[0];
  const methods = ticked.length > 0 || draft.methods?.length === 0 ? ticked : [usual];
  const settings = [
    ...Map.groupBy(
      methods.flatMap((method) => method.settings),
      ({ name }) => name,
    ).values(),
  ].map(([first, ...alike]) =>
    (first.type === 'integer' || first.type === 'number') &&
    alike.some((other) => 'default' in other && other.default !== first.default)
      ? { ...first, default: undefined }
      : first,
  );
  const names = truth.parameters.map(({ name }) => name);
  const known = names.filter((name) => draft.known?.includes(name));
  const withPriors = methods.some(({ usesPriors }) => usesPriors)
    ? truth.parameters.filter(({ name, prior }) => prior && !known.includes(name))
    : [];
  const fault = faultOf(undefined, truth.error ?? start.error);

  function submit(): void {
    start.mutate({
      ...draft,
      ...truth.request,
      length: draft.length ?? 0,
      methods: methods.map(({ name }) => name),
      known,
      settings: pick(
        draft.settings,
        settings.map(({ name }) => name),
      ),
      priors: pick(draft.priors, withPriors.map(priorKey)),
    });
  }

  return (
    <Form atFault={fault?.options} className="columns aside" onSubmit={() => submit()}>
      <div className="stack">
        {truth.panels}
        <FoldedPanel
          title="Settings, priors and known parameters"
          subtitle="Each goes to every method that takes it"
        >
          <div className="fields four">
            <OptionFields
              definitions={settings}
              values={draft.settings ?? {}}
              onChange={(next) => set({ settings: next })}
            />
          </div>
          <div className="fields">
            {withPriors.map((parameter) => (
              <TextField
                key={parameter.name}
                option="prior"
                label={`Prior of ${priorKey(parameter)}`}
                placeholder={parameter.prior && priorText(parameter.prior)}
                value={draft.priors?.[priorKey(parameter)] ?? ''}
                onChange={(text) =>
                  set({ priors: withEntry(draft.priors ?? {}, priorKey(parameter), text || undefined) })
                }
              />
            ))}
            <CheckListField
              inline
              option="known"
              label="The methods are told the true values of these"
              choices={names.map((name) => ({ value: name, label: `${name} is known` }))}
              value={known}
              onChange={(next) => set({ known: next })}
            />
          </div>
        </FoldedPanel>
      </div>
      <Panel title="Study" subtitle="All methods fit the same samples">
        <div className="fields run-choices">
          <CheckListField
            {...fieldOf('methods')}
            choices={offered.map(({ name, label }) => ({
              value: name,
              label: label.toLowerCase().replaceAll(' ', '-').includes(name) ? label : `${label} (${name})`,
            }))}
            value={methods.map(({ name }) => name)}
            onChange={(next) => set({ methods: next })}
          />
          <NumberField
            {...fieldOf('length')}
            help="In each sample."
            integer
            required
            min={1}
            value={draft.length}
            onChange={(length) => set({ length })}
          />
          <NumberField
            {...fieldOf('replications')}
            help="The number of samples. Four times as many halve the Monte Carlo errors."
            integer
            min={2}
            max={MAX_REPLICATIONS}
            placeholder={String(DEFAULT_REPLICATIONS)}
            value={draft.replications}
            onChange={(replications) => set({ replications })}
          />
          <SeedField value={draft.seed} onChange={(seed) => set({ seed })} />
        </div>
        <Launcher fault={fault} disabled={start.isPending || methods.length === 0}>
          Start the study
        </Launcher>
      </Panel>
    </Form>
  );
}
