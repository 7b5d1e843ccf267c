// Draws the report. Text from the data is only ever set as textContent or drawn by ECharts, never parsed as HTML.
(() => {
  'use strict';
  const data = JSON.parse(document.getElementById('data').textContent);
  const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#777777', '#000000']; // Okabe and Ito
  const SHAPES = ['diamond', 'triangle', 'rect'];
  const MOST_CHARTS = 8;
  const MOST_POINTS = 200;
  const MOST_TABLE_ROWS = 500;
  const RESPONSE = 'Response (mean service times)';

  const distinct = values => [...new Set(values)];
  const policies = distinct(data.rows.map(row => row.policy));
  const liveSources = distinct(data.rows.filter(row => row.engine === 'live').map(row => row.source));
  const colour = row => COLOURS[policies.indexOf(row.policy) % COLOURS.length];
  const short = value => (typeof value === 'number' ? String(Number(value.toPrecision(4))) : '');
  const verdictOf = row => row.verdict + (row.reason ? ': ' + row.reason : '');
  const measured = row => row.engine === 'live' || row.engine === 'simulation';
  const streams = data.rows.filter(row => row.response && row.engine !== 'refined' && row.engine !== 'exact');

  function groupBy(rows, name) {
    const groups = new Map();
    rows.forEach(row => groups.set(name(row), [...(groups.get(name(row)) || []), row]));
    return [...groups];
  }

  function add(parent, tag, text, className) {
    const element = parent.appendChild(document.createElement(tag));
    if (text !== undefined) element.textContent = text;
    if (className) element.className = className;
    return element;
  }

  function table(headings, rows, className) {
    const element = add(add(document.body, 'div', undefined, 'scroll'), 'table', undefined, className);
    [headings, ...rows].forEach((cells, line) => {
      const row = add(element, 'tr');
      cells.forEach((cell, column) => { add(row, line ? 'td' : 'th', cell).dataset.heading = headings[column]; });
    });
  }

  // ECharts escapes what it puts in the DOM, but not what it serialises, so the saved file is made from the DOM.
  const svgUrl = svg => 'data:image/svg+xml;charset=utf-8,' + encodeURIComponent(svg);

  function figure(parent, caption, className, svg) {
    const element = add(parent, 'figure', undefined, className);
    const heading = add(element, 'figcaption');
    add(heading, 'span', caption);
    const link = add(heading, 'a', 'Save SVG');
    link.download = 'skua-chart.svg';
    link.href = '#';
    link.addEventListener('click', () => { link.href = svgUrl(svg()); });
    return element;
  }

  /** One chart for each group of rows; nothing at all if there are none. */
  function section(title, note, groups, option) {
    if (!groups.length) return;
    add(document.body, 'h2', title);
    add(document.body, 'p', note + (groups.length > MOST_CHARTS ? ` The first ${MOST_CHARTS} of ${groups.length} are shown.` : ''), 'note');
    charts('charts', groups.slice(0, MOST_CHARTS).map(([caption, rows]) => [caption || title, option(rows)]));
  }

  /** All are laid out before any is drawn, since a chart takes the size that its place then has. */
  function charts(className, captioned) {
    const grid = add(document.body, 'div', undefined, className);
    captioned.map(([caption, option, notes = []]) => {
      const frame = figure(grid, caption, '', () => new XMLSerializer().serializeToString(area.querySelector('svg')));
      const area = add(frame, 'div', undefined, 'chart');
      notes.forEach(note => add(frame, 'p', note, 'note'));
      return [area, option];
    }).forEach(([area, option]) => {
      const chart = echarts.init(area, null, {renderer: 'svg'});
      chart.setOption({
        animation: false, color: COLOURS, backgroundColor: 'white', legend: {top: 4},
        tooltip: {renderMode: 'richText'}, grid: {left: 44, right: 24, top: 40, bottom: 32, containLabel: true}, ...option,
      });
      if (!option.legend) fitLegend(chart, area, option.series);
      new ResizeObserver(() => (option.legend ? chart.resize() : fitLegend(chart, area, option.series))).observe(area);
    });
  }

  const ruler = Object.assign(document.createElement('canvas').getContext('2d'), {font: '12px sans-serif'});
  const LEGEND_LINE = 24;

  /** A legend wraps onto as many lines as it needs, and the chart grows by those. */
  function fitLegend(chart, area, series) {
    const room = area.clientWidth - 10;
    let lines = 1;
    let used = 0;
    distinct(series.map(each => each.name).filter(Boolean)).forEach(name => {
      const width = 42 + ruler.measureText(name).width; // With its symbol and the gaps.
      if (used && used + width > room) [lines, used] = [lines + 1, 0];
      used += width;
    });
    area.style.height = `${350 + LEGEND_LINE * (lines - 1)}px`;
    chart.resize();
    chart.setOption({grid: {top: 16 + LEGEND_LINE * lines}});
  }

  const axis = (name, more) => ({type: 'value', name, nameLocation: 'middle', nameGap: 28, scale: true, ...more});
  const upright = (name, more) => axis(name, {nameGap: 48, ...more});
  const categories = names => ({type: 'category', data: names, inverse: true, axisLabel: {interval: 0, width: Math.min(220, window.innerWidth / 3), overflow: 'truncate', fontSize: 11}});
  const lineStyle = row => ({type: {'mean-field': 'dashed', simulation: 'dotted'}[row.engine] || 'solid', width: 2});

  const meanOf = row => row.quoted || {mean: row.response.mean, halfWidth: 0};
  const tooltip = row => ({formatter: ({value}) => `${row.source}: ${short(value[1])}`});

  /** A mean with its interval, moved sideways by some pixels. A simulation is a ring that a live point fits into. */
  function point(row, at, shift) {
    const {mean, halfWidth} = meanOf(row);
    const live = row.engine === 'live';
    const ink = row.verdict === 'noisy' ? '#aaaaaa' : live ? colour(row) : '#555555';
    const bar = (params, api) => {
      const [x, low] = api.coord([at, Math.max(0, mean - halfWidth)]);
      return {type: 'line', shape: {x1: x + shift, y1: low, x2: x + shift, y2: api.coord([at, mean + halfWidth])[1]}, style: {stroke: ink, lineWidth: 1.5}};
    };
    const common = {name: row.policy, color: colour(row), data: [[at, mean]], z: live ? 5 : 4};
    const symbol = live ? SHAPES[liveSources.indexOf(row.source) % SHAPES.length] : 'circle';
    const itemStyle = live ? {color: ink, opacity: 1} : {color: 'transparent', borderColor: colour(row), borderWidth: 1.2, opacity: 1};
    return [
      {...common, type: 'scatter', symbol, itemStyle, symbolSize: live ? 10 : measured(row) ? 16 : 4, symbolOffset: [shift, 0], tooltip: tooltip(row)},
      {...common, type: 'custom', renderItem: bar, clip: true, silent: true},
    ];
  }

  /** Points of one kind at one place stand side by side. */
  const points = (rows, x) => groupBy(rows.slice(0, MOST_POINTS), row => x(row) + row.engine).flatMap(([, own]) =>
    own.flatMap((row, i) => point(row, x(row), (i - (own.length - 1) / 2) * Math.min(row.engine === 'live' ? 11 : 17, 70 / own.length))));

  const line = (data, color, type, more) => ({type: 'line', data, color, showSymbol: false, lineStyle: {type, width: 2}, ...more});
  const STROKES = {'mean-field': 'dashed', refined: 'dotted', exact: 'solid'};

  /** Theory as lines through the cells, and measurements as points. */
  const means = (rows, x) => [
    ...groupBy(rows.filter(row => !measured(row)), row => `${row.policy}\n${row.engine}`).map(([, own]) => line(
      own.map(row => [x(row), row.response.mean]).sort((a, b) => a[0] - b[0]), colour(own[0]), STROKES[own[0].engine], {name: own[0].policy})),
    ...points(rows.filter(measured), x),
  ];

  /** One panel for each policy, so that no point hides another. Those under the same conditions share their axes. */
  function overLoad(conditions, rows) {
    const trusted = rows.filter(row => row.verdict !== 'noisy');
    const highest = 1.35 * (trusted.length ? trusted : rows).reduce((most, row) => Math.max(most, meanOf(row).mean), 1.5);
    const step = 10 ** Math.floor(Math.log10(highest / 2));
    const top = step * Math.ceil(highest / step);
    const right = rows.reduce((most, row) => Math.max(most, row.scenario.load), 1);
    const panels = groupBy(rows, row => row.policy).slice(0, MOST_CHARTS).map(([policy, own]) => {
      const pair = data.curves.find(each => each.conditions === conditions && each.policy === policy) || {meanField: [], finite: []};
      const drawn = row => measured(row) || !pair.meanField.length || own.every(other => !measured(other));
      return [policy, {
        legend: {show: false}, grid: {left: 26, right: 8, top: 10, bottom: 22, containLabel: true},
        xAxis: axis('Load', {min: 0, max: right, nameGap: 24}), yAxis: axis('Mean response', {min: 0, max: top, nameGap: 18 + 7 * String(top).length}),
        series: [
          line(pair.meanField, '#555555', STROKES['mean-field'], {smooth: 0.2}),
          line(pair.finite, colour(own[0]), STROKES[pair.finiteModel], {smooth: 0.2}),
          ...points(own.filter(drawn), row => row.scenario.load),
        ],
      }, pair.notes];
    });
    if (conditions) add(document.body, 'h3', conditions);
    charts('panels', panels);
  }

  const curves = (rows, points) => rows.map(row => ({
    name: row.policy, type: 'line', color: colour(row), showSymbol: false, lineStyle: lineStyle(row), data: points(row),
  }));
  const LINES = 'Dashed: mean field. Dotted: simulation. Solid: live.';
  const POINTS = [
    ...(streams.some(row => row.engine === 'simulation') ? ['○ simulation'] : []),
    ...liveSources.map((source, i) => `${'◆▲■'[i % SHAPES.length]} ${source}`),
  ];
  const byConditions = rows => groupBy(rows, row => row.conditions);
  const bySource = rows => groupBy(rows, row => [row.besidesLoad, row.source].filter(Boolean).join(', '));
  const cellName = row => `${row.policy} at load ${row.scenario.load}`;
  const stacked = (rows, parts, unit) => ({
    xAxis: axis(unit, {scale: false}), yAxis: categories(rows.map(cellName)),
    series: parts.map(([name, value]) => ({name, type: 'bar', stack: 'all', data: rows.map(value)})),
  });

  /** The first goal's figure against the pool's size, and at the planned size against the traffic. */
  function plan({question, options, notes}) {
    add(document.body, 'h2', question.slice(0, -1));
    const answers = add(document.body, 'ul');
    options.forEach(option => add(answers, 'li', `${option.pools}: ${option.answer}`));
    charts('charts', options.filter(option => option.plan && option.plan.answer).slice(0, MOST_CHARTS / 4).flatMap(({pools, plan}, i) => {
      const [goal = {metric: 'p99'}] = plan.goals;
      const figureOf = each => each.response[goal.metric + 'Millis'];
      const chart = (xAxis, entries, x, chosen) => {
        const highest = 1.1 * Math.max(goal.millis || 0, ...entries.map(figureOf));
        const top = goal.millis && chosen !== undefined ? Math.min(3 * goal.millis, highest) : highest;
        return {
          legend: {show: false}, xAxis, yAxis: upright(`${goal.metric} response (ms)`, {min: 0, max: top, axisLabel: {showMaxLabel: false}}),
          series: [line(entries.map(each => [x(each), figureOf(each)]), COLOURS[i], 'solid', {
            showSymbol: chosen !== undefined || entries.length < 2, symbol: 'circle', symbolSize: ([at]) => (at === chosen ? 14 : 6),
            markLine: {
              silent: true, symbol: 'none', lineStyle: {color: '#555555'}, label: {formatter: 'goal', position: 'insideEndTop'},
              data: goal.millis ? [{yAxis: goal.millis}] : [],
            },
          })],
        };
      };
      const overTime = course => {
        const [unit, seconds] = course[course.length - 1].startSeconds > 7200 ? ['h', 3600] : ['s', 1];
        const time = stretch => stretch.startSeconds / seconds;
        const timeAxis = () => axis(`Time in the trace (${unit})`);
        return [
          ['Traffic over time', {
            legend: {show: false}, xAxis: timeAxis(), yAxis: upright('Jobs a second', {min: 0}),
            series: [line(course.map(stretch => [time(stretch), stretch.ratePerSecond]), COLOURS[i], 'solid', {showSymbol: course.length < 2})],
          }],
          [`Response over time, on ${plan.answer.workers} workers`, chart(timeAxis(), course, time)],
        ];
      };
      return [
        [`Against workers: ${pools}`, chart(axis('Workers', {minInterval: 1}), plan.sizes.filter(size => size.response), size => size.workers, plan.answer.workers)],
        [`Against traffic, on ${plan.answer.workers} workers`,
          chart(axis('Jobs a second'), plan.traffic, point => point.multiple * plan.ratePerSecond, plan.ratePerSecond)],
        ...(plan.course ? overTime(plan.course) : []),
      ];
    }));
    const caveats = add(document.body, 'ul');
    notes.forEach(note => add(caveats, 'li', note));
  }

  data.plans.forEach(plan);

  if (streams.length) {
    add(document.body, 'h2', 'Response against load');
    const models = distinct(data.curves.filter(pair => pair.finite.length).map(pair => pair.finiteModel));
    const key = add(document.body, 'div', undefined, 'key');
    [
      '╌╌ mean field: the theory for infinitely many workers',
      ...models.map(model => (model === 'exact' ? '── exact, for this many' : '┈┈ refined, for this many')),
      ...POINTS, ...(streams.some(row => row.verdict === 'noisy') ? ['grey: noisy'] : []), 'In mean service times; bars are 95% intervals.',
    ].forEach(entry => add(key, 'span', entry));
    const groups = groupBy(streams, row => row.besidesLoad);
    groups.slice(0, MOST_CHARTS).forEach(([conditions, rows]) => overLoad(conditions, rows));
    if (groups.length > MOST_CHARTS) add(document.body, 'p', `The first ${MOST_CHARTS} of ${groups.length} are shown.`, 'note');
  }

  if (data.standings.length || data.remarks.length) add(document.body, 'h2', 'Summary');
  if (data.standings.length) {
    table(['Conditions', 'From', 'Best', 'Its mean', 'Others, against it'],
      data.standings.map(each => [each.conditions, each.source, each.best, each.mean, each.others]), 'cards');
  }
  const remarks = add(document.body, 'ul');
  data.remarks.forEach(sentence => add(remarks, 'li', sentence));

  section('Tails', LINES, byConditions(streams.filter(row => row.responseTail)), rows => ({
    xAxis: axis(RESPONSE), yAxis: upright('Share of jobs that take longer', {type: 'log'}),
    series: curves(rows, row => row.responseTail.times.map((time, i) => [time, row.responseTail.chances[i]])),
  }));

  section('Queue lengths', LINES, byConditions(streams.filter(row => row.queueLength)), rows => ({
    xAxis: axis('Jobs at a worker', {minInterval: 1}), yAxis: upright('Share of the time', {type: 'log'}),
    series: curves(rows, row => row.queueLength.distribution.map((share, jobs) => [jobs, share]).filter(([, share]) => share > 1e-5)),
  }));

  const inN = groupBy(data.rows.filter(row => row.response && row.verdict !== 'noisy'), row => row.besidesWorkers)
    .filter(([, rows]) => distinct(rows.map(row => row.scenario.workers)).length > 1);
  section('Convergence in the number of workers', `Dashed: mean field. Dotted: refined. Solid: exact. ${POINTS.join(', ')}`, inN, rows => ({
    xAxis: axis('Workers', {type: 'log', logBase: 2}), yAxis: upright(RESPONSE), series: means(rows, row => row.scenario.workers),
  }));

  section('The gap, split up', 'The mean of the live jobs minus the mean field. Sampling is the luck of these jobs. The live means above are corrected for that, and for the stalls that were shown to come from the host.', bySource(data.rows.filter(row => row.gap)), rows => stacked(rows, [
    ['finite size', row => row.gap.finiteSize], ['sampling', row => row.gap.sampling],
    ['runtime overhead', row => row.gap.runtimeOverhead], ['host stalls', row => row.gap.hostStalls],
  ], 'Mean service times'));

  section('Steals', 'Attempts to steal, by their outcome.', bySource(streams.filter(row => row.steals && row.stealsPerJob > 0)), rows => {
    const perJob = count => row => (count(row.steals) * row.stealsPerJob) / row.steals.jobsMoved;
    return stacked(rows, [
      ['local steal', perJob(steals => steals.succeeded - steals.remote)], ['remote steal', perJob(steals => steals.remote)],
      ['found nothing', perJob(steals => steals.empty)], ['lost a race', perJob(steals => steals.lostRace)],
    ], 'Attempts per job');
  });

  section('Stalls over time', 'The longest stalls of each run.', bySource(data.rows.filter(row => row.stalls && row.stalls.count)), rows => ({
    xAxis: axis('Time in the run (s)'), yAxis: upright('Stall (ms)', {type: 'log'}),
    series: rows.map(row => ({name: row.policy, type: 'scatter', symbolSize: 6, color: colour(row), data: row.stalls.longest.map(stall => [stall.atSeconds, stall.millis])})),
  }));

  section('The queues over time', 'The mean field.', byConditions(data.rows.filter(row => row.trajectory)), rows => ({
    xAxis: axis('Time (mean service times)'), yAxis: upright('Jobs per worker'), series: curves(rows, row => row.trajectory.map(point => [point.time, point.jobs])),
  }));

  const makespans = data.rows.filter(row => row.makespan && row.workOverWorkers > 0);
  const pages = groupBy(makespans, row => Math.floor(makespans.indexOf(row) / 16)).map(([, rows]) => ['', rows]);
  section('Makespan', 'Least, quartiles and greatest of the runs, less work over workers.', pages, rows => ({
    xAxis: axis('Overhead (units of work)'), legend: {show: false},
    yAxis: categories(rows.map(row => [row.conditions, policies.length > 1 && row.policy, liveSources.length && row.source].filter(Boolean).join('; '))),
    series: [{type: 'boxplot', data: rows.map(row => ({
      value: ['min', 'q1', 'median', 'q3', 'max'].map(name => row.makespan[name] - row.workOverWorkers), itemStyle: {borderColor: colour(row)},
    }))}],
  }));

  if (Object.keys(data.gantts).length) {
    add(document.body, 'h2', 'Gantt charts');
    const grid = add(document.body, 'div', undefined, 'charts');
    Object.entries(data.gantts).forEach(([caption, svg]) => {
      Object.assign(add(figure(grid, caption, 'wide', () => svg), 'img'), {src: svgUrl(svg), alt: 'Gantt chart: ' + caption});
    });
  }

  add(document.body, 'h2', data.hosts.length > 1 ? 'Hosts' : 'Host');
  table(['Name', 'CPU', 'Cores', 'NUMA nodes', 'CPU quota', 'System', 'JVM'], data.hosts.map(host => [
    host.name, host.cpu, host.cores, host.numaNodes, host.cpuQuota || 'none', host.system, [host.jvm, ...host.jvmFlags].join(' '),
  ]));

  add(document.body, 'h2', 'To repeat it');
  add(document.body, 'p', `With Skua ${data.version}, and the same files:`, 'note');
  data.commands.forEach(command => add(document.body, 'pre', command));

  add(document.body, 'h2', 'Results');
  if (data.rows.length > MOST_TABLE_ROWS) add(document.body, 'p', `The first ${MOST_TABLE_ROWS}; results.csv has them all.`, 'note');
  table(['Conditions', 'Policy', 'Source', 'Mean', '±', 'Stalls taken out', 'p99', 'Verdict'], data.rows.slice(0, MOST_TABLE_ROWS).map(row => {
    const planned = row.plan && row.plan.answer && row.plan.answer.response;
    if (planned) return [row.conditions, row.policy, `plan: ${row.workers} workers`, `${short(planned.meanMillis)} ms`, '', '', `${short(planned.p99Millis)} ms`, verdictOf(row)];
    const main = row.makespan || row.response || {};
    return [row.conditions, row.policy, row.source, short((row.quoted || main).mean), short((row.quoted || main).halfWidth || undefined),
      row.takenOut ? row.takenOut.response.toFixed(3) : '', short(main.p99), verdictOf(row)];
  }));
  const licences = add(add(document.body, 'p'), 'details');
  add(licences, 'summary', 'The charts are drawn by Apache ECharts; licences and notices');
  Object.entries(data.licences).forEach(([name, text]) => add(licences, 'pre', `${name}\n\n${text}`));
  document.body.dataset.drawn = 'true';
})();
