// Draws the report. Text from the data is only ever set as textContent or drawn by ECharts, never parsed as HTML.
(() => {
  'use strict';
  const data = JSON.parse(document.getElementById('data').textContent);
  const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#777777', '#000000']; // Okabe and Ito
  const SHAPES = ['diamond', 'triangle', 'rect', 'pin'];
  const MOST_CHARTS = 8;
  const MOST_TABLE_ROWS = 500;
  const RESPONSE = 'Response (mean service times)';

  const distinct = values => [...new Set(values)];
  const policies = distinct(data.rows.map(row => row.policy));
  const liveSources = distinct(data.rows.filter(row => row.engine === 'live').map(row => row.source));
  const colour = row => COLOURS[policies.indexOf(row.policy) % COLOURS.length];
  const short = value => (typeof value === 'number' ? String(Number(value.toPrecision(4))) : '');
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

  function table(headings, rows) {
    const element = add(document.body, 'table');
    [headings, ...rows].forEach((cells, line) => {
      const row = add(element, 'tr');
      cells.forEach(cell => add(row, line ? 'td' : 'th', cell));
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
    const grid = add(document.body, 'div', undefined, 'charts');
    const shown = groups.slice(0, MOST_CHARTS).map(([caption, rows]) => {
      const area = add(figure(grid, caption || title, '', () => new XMLSerializer().serializeToString(area.querySelector('svg'))), 'div', undefined, 'chart');
      return [area, rows];
    });
    shown.forEach(([area, rows]) => {
      const chart = echarts.init(area, null, {renderer: 'svg'});
      chart.setOption({
        animation: false, color: COLOURS, backgroundColor: 'white', legend: {type: 'scroll', top: 4},
        tooltip: {renderMode: 'richText'}, grid: {left: 44, right: 24, top: 40, bottom: 32, containLabel: true}, ...option(rows),
      });
      window.addEventListener('resize', () => chart.resize());
    });
  }

  const axis = (name, more) => ({type: 'value', name, nameLocation: 'middle', nameGap: 28, scale: true, ...more});
  const upright = (name, more) => axis(name, {nameGap: 48, ...more});
  const categories = names => ({type: 'category', data: names, inverse: true, axisLabel: {interval: 0, width: 220, overflow: 'truncate', fontSize: 11}});
  const lineStyle = row => ({type: {'mean-field': 'solid', simulation: 'dashed'}[row.engine] || 'dotted', width: 2});

  /** Theory as lines, and measurements as points with their intervals. */
  function means(rows, x) {
    return groupBy(rows, row => row.policy + '\n' + row.source).flatMap(([, own]) => {
      const first = own[0];
      const points = own.map(row => [x(row), row.response.mean, row.response.halfWidth || 0]).sort((a, b) => a[0] - b[0]);
      const common = {name: first.policy, color: colour(first), data: points, tooltip: {formatter: ({value}) => `${first.source}: ${short(value[1])}`}};
      if (!measured(first)) {
        const style = {type: {exact: 'dotted', refined: 'dashed'}[first.engine] || 'solid'};
        return [{...common, type: 'line', symbol: 'circle', symbolSize: 4, lineStyle: style}];
      }
      const symbol = first.engine === 'live' ? SHAPES[liveSources.indexOf(first.source) % SHAPES.length] : 'emptyCircle';
      const bar = (params, api) => {
        const [at, low] = api.coord([api.value(0), api.value(1)]);
        const high = api.coord([api.value(0), api.value(2)])[1];
        return {type: 'line', shape: {x1: at, y1: low, x2: at, y2: high}, style: {stroke: colour(first), lineWidth: 1.5}};
      };
      return [
        {...common, type: 'scatter', symbol, symbolSize: 10},
        {...common, type: 'custom', renderItem: bar, clip: true, encode: {x: 0, y: [1, 2]}, silent: true,
          data: points.map(([at, mean, half]) => [at, Math.max(0, mean - half), mean + half])},
      ];
    });
  }

  const curves = (rows, points) => rows.map(row => ({
    name: row.policy, type: 'line', color: colour(row), showSymbol: false, lineStyle: lineStyle(row), data: points(row),
  }));
  const LINES = 'Solid: mean field. Dashed: simulation. Dotted: live.';
  const POINTS = ['Circles: simulation.', ...liveSources.map((source, i) => `${['Diamonds', 'Triangles', 'Squares', 'Pins'][i % 4]}: ${source}.`)].join(' ');
  const byConditions = rows => groupBy(rows, row => row.conditions);
  const bySource = rows => groupBy(rows, row => [row.besidesLoad, row.source].filter(Boolean).join(', '));
  const cellName = row => `${row.policy}, load ${row.scenario.load}`;
  const stacked = (rows, parts, unit) => ({
    xAxis: axis(unit, {scale: false}), yAxis: categories(rows.map(cellName)),
    series: parts.map(([name, value]) => ({name, type: 'bar', stack: 'all', data: rows.map(value)})),
  });

  const summary = add(document.body, 'ul');
  data.summary.forEach(sentence => add(summary, 'li', sentence));

  section('Response against load', `Lines: mean field. ${POINTS} Bars: 95% intervals.`, groupBy(streams, row => row.besidesLoad), rows => ({
    xAxis: axis('Load (work per worker and unit of time)', {boundaryGap: ['8%', '8%']}), yAxis: upright(RESPONSE), series: means(rows, row => row.scenario.load),
  }));

  section('Tails', LINES, byConditions(streams.filter(row => row.responseTail)), rows => ({
    xAxis: axis(RESPONSE), yAxis: upright('Share of jobs that take longer', {type: 'log'}),
    series: curves(rows, row => row.responseTail.times.map((time, i) => [time, row.responseTail.chances[i]])),
  }));

  section('Queue lengths', LINES, byConditions(streams.filter(row => row.queueLength)), rows => ({
    xAxis: axis('Jobs at a worker', {minInterval: 1}), yAxis: upright('Share of the time', {type: 'log'}),
    series: curves(rows, row => row.queueLength.distribution.map((share, jobs) => [jobs, share]).filter(([, share]) => share > 1e-5)),
  }));

  const inN = groupBy(data.rows.filter(row => row.response), row => row.besidesWorkers)
    .filter(([, rows]) => distinct(rows.map(row => row.scenario.workers)).length > 1);
  section('Convergence in the number of workers', `Solid: mean field. Dashed: refined. Dotted: exact. ${POINTS}`, inN, rows => ({
    xAxis: axis('Workers', {type: 'log', logBase: 2}), yAxis: upright(RESPONSE), series: means(rows, row => row.scenario.workers),
  }));

  section('The gap, split up', 'The live mean less the mean field.', bySource(data.rows.filter(row => row.gap)), rows => stacked(rows, [
    ['finite size', row => row.gap.finiteSize], ['sampling', row => row.gap.sampling],
    ['runtime overhead', row => row.gap.runtimeOverhead], ['host stalls', row => row.gap.hostStalls],
  ], 'Mean service times'));

  section('Steals', 'Tries by their outcome.', bySource(streams.filter(row => row.steals && row.stealsPerJob > 0)), rows => {
    const perJob = count => row => (count(row.steals) * row.stealsPerJob) / row.steals.jobsMoved;
    return stacked(rows, [
      ['local steal', perJob(steals => steals.succeeded - steals.remote)], ['remote steal', perJob(steals => steals.remote)],
      ['found nothing', perJob(steals => steals.empty)], ['lost a race', perJob(steals => steals.lostRace)],
    ], 'Tries per job');
  });

  section('Stalls over time', 'The longest stalls of each run.', bySource(data.rows.filter(row => row.stalls && row.stalls.count)), rows => ({
    xAxis: axis('Time in the run (s)'), yAxis: upright('Stall (ms)', {type: 'log'}),
    series: rows.map(row => ({name: row.policy, type: 'scatter', symbolSize: 6, color: colour(row), data: row.stalls.longest.map(stall => [stall.atSeconds, stall.millis])})),
  }));

  section('Course from the start', 'The mean field.', byConditions(data.rows.filter(row => row.trajectory)), rows => ({
    xAxis: axis('Time (mean service times)'), yAxis: upright('Jobs per worker'), series: curves(rows, row => row.trajectory.map(point => [point.time, point.jobs])),
  }));

  const makespans = data.rows.filter(row => row.makespan && row.workOverWorkers > 0);
  const pages = groupBy(makespans, row => Math.floor(makespans.indexOf(row) / 16)).map(([, rows]) => ['', rows]);
  section('Makespan', 'Least, quartiles and greatest of the runs, less work over workers.', pages, rows => ({
    xAxis: axis('Overhead (units of work)'), legend: {show: false},
    yAxis: categories(rows.map(row => [row.conditions, policies.length > 1 && row.policy, liveSources.length && row.source].filter(Boolean).join(', '))),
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
  table(['Conditions', 'Policy', 'Source', 'Mean', '±', 'p99', 'Quiet mean', 'Verdict'], data.rows.slice(0, MOST_TABLE_ROWS).map(row => {
    const main = row.makespan || row.response || {};
    return [row.conditions, row.policy, row.source, short(main.mean), short(main.halfWidth), short(main.p99),
      short((row.quietResponse || {}).mean), row.verdict + (row.reason ? ': ' + row.reason : '')];
  }));
  document.body.dataset.drawn = 'true';
})();
