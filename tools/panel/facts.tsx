import type { Value } from '../../src/cihub/shapes.js';

/** A row without a value is the heading of a group. */
export const Facts = ({ values }: { values: Value[] }) => (
  <dl class="facts">
    {values.map(({ id, name, type, value }) =>
      value === undefined ? (
        <dt key={id} class="group">
          {name}
        </dt>
      ) : (
        <div key={id}>
          <dt>{name.trim()}</dt>
          <dd>{type === 'DATETIME' ? new Date(value).toLocaleString() : value}</dd>
        </div>
      ),
    )}
  </dl>
);
