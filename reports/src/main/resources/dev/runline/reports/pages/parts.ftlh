<#-- What the pages share. `root` leads from a page to the site's root. -->
<#import "charts.ftlh" as charts>

<#macro page title crumbs=[] scripts=[]>
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title} · runline</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}assets/site.css">
<link rel="stylesheet" href="${root}assets/intervals.css">
<script defer src="${root}assets/tables.js"></script>
<#list scripts as script>
<script defer src="${script}"></script>
</#list>
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<header>
<nav aria-label="Breadcrumbs">
<a class="brand" href="${root}index.html">runline</a>
<#list crumbs as crumb>
<span aria-hidden="true">/</span> <a href="${root}${crumb[1]}">${crumb[0]}</a>
</#list>
</nav>
</header>
<main id="main">
<#nested>
</main>
</body>
</html>
</#macro>

<#macro bar at><svg class="bar" viewBox="0 0 100 14" aria-hidden="true"><path class="zero" d="M50 0v14"/><path d="M${at.low} 7H${at.high}"/><circle cx="${at.middle}" cy="7" r="3"/></svg></#macro>

<#macro spark trend><svg class="spark" viewBox="0 0 60 14" role="img" aria-label="${trend.title}"><path d="${trend.line}"/><#if trend.failures != ""><path class="bad" d="${trend.failures}"/></#if></svg></#macro>

<#-- A table with its filter and its CSV, which is in `folder`. Nothing if it has no rows. -->
<#macro table grid folder="" level=2>
<#if grid.rows?has_content>
<#local count = grid.rows?size, shown = grid.shown(), prefix = grid.suitePrefix()>
<section class="grid" id="${grid.id}">
<div class="heading">
<h${level} id="${grid.id}-title">${grid.title} <span class="count">${count}</span></h${level}>
<#if count gt 1>
<input type="search" placeholder="Filter" aria-label="Filter ${grid.title}" hidden>
</#if>
<a class="csv" href="${folder}${grid.id}.csv" aria-label="${grid.title} as CSV" download>CSV</a>
</div>
<#if grid.note?has_content || count gt shown?size>
<p class="note">${grid.note}<#if count gt shown?size> The first ${shown?size} rows are shown; the CSV has them all.</#if></p>
</#if>
<div class="scroll" role="region" aria-labelledby="${grid.id}-title" tabindex="0">
<table>
<thead><tr><#list grid.headings as heading><th scope="col"<#if grid.numeric(heading?index)> class="number"</#if>>${heading}<#if heading?is_first && prefix != ""> of ${prefix?remove_ending(" :: ")}</#if></th></#list></tr></thead>
<tbody>
<#list shown as row>
<tr><#list row as entry><#local key = entry.key(), tone = entry.tone, link = entry.link, text = entry?is_first?then(entry.shown?remove_beginning(prefix), entry.shown)><td<#if key != ""> data-n="${key}"</#if><#if tone != ""> class="${tone}"</#if>><#if entry.bar??><@bar entry.bar/></#if><#if entry.spark??><@spark entry.spark/></#if><#if link != ""><a href="${link?starts_with("https://")?then("", root)}${link}">${text}</a><#else>${text}</#if></td></#list></tr>
</#list>
</tbody>
</table>
</div>
<p class="note" role="status"></p>
</section>
</#if>
</#macro>

<#macro logs items folder>
<div class="logs">
<#list items as log>
<details id="${log.id}"<#if log.open> open</#if>>
<summary><b class="${log.state.tone}">${log.state.shown}</b> ${log.title}</summary>
<pre tabindex="0">${log.text?has_content?then(log.text, "(no output)")}</pre>
<#if log.clipped>
<p class="note"><a href="${folder}${log.id}.txt">The whole text</a></p>
</#if>
</details>
</#list>
</div>
</#macro>

<#-- A run, whose files are in `folder`. -->
<#macro body run folder>
<p class="headline ${run.headline.tone}">${run.headline.shown}</p>
<#if run.warning != "">
<p class="warning"><b>Warning:</b> ${run.warning}</p>
</#if>
<ul class="counts" aria-label="Verdicts">
<#list run.counts as each>
<li title="${each.label}"><b>${each.count}</b> <span class="${each.entry.tone}">${each.entry.shown}</span></li>
</#list>
</ul>
<#list run.vanished as line>
<p class="warning">${line}</p>
</#list>
<#list run.problems as problem>
<section class="problem<#if problem.note != ""> known</#if>">
<h2>${problem.title}</h2>
<#list problem.commits as commit>
<p><#if commit.link != ""><a href="${commit.link}"><code>${commit.id}</code></a><#else><code>${commit.id}</code></#if> ${commit.subject} <span class="quiet">${commit.author}</span></p>
</#list>
<#if problem.more gt 0>
<p>and ${problem.more} more</p>
</#if>
<ul>
<#list problem.tests as test>
<li><b><#if test.name.link != ""><a href="${root}${test.name.link}">${test.name.shown}</a><#else>${test.name.shown}</#if></b>: ${test.reason}
<#list test.reduced as reduced>
<p><a href="${root}${reduced.link}">Reduced test (${reduced.suffix})</a> · ${reduced.account}</p>
</#list>
</li>
</#list>
</ul>
<p class="note"><a href="${root}runs/${problem.since}/index.html">${problem.when?cap_first}</a><#if problem.note != ""> · Known: ${problem.note}</#if></p>
<#if problem.command != "">
<pre tabindex="0" aria-label="The command that repeats it">${problem.command}</pre>
</#if>
</section>
</#list>
<#local broken = run.steps?filter(step -> step.open)?sequence>
<#if broken?has_content>
<h2>What broke</h2>
<@logs broken folder/>
</#if>
<#nested>
<h2 id="what-changed">What changed</h2>
<#if run.baseline??>
<p class="note">Since <a href="${root}runs/${run.baseline.id}/index.html">run ${run.baseline.id}</a>: ${run.baseline.title}.<#if run.notRun?has_content> Suites not run this time: ${run.notRun?join(", ")}.</#if></p>
<@caveats run/>
<#else>
<p class="note">This machine has no earlier results to compare with.</p>
</#if>
<#list run.intervals as chart>
<h3>${chart.metric}: the largest changes, with their 95% intervals</h3>
<@charts.intervals chart/>
</#list>
<#list run.changes as grid>
<@table grid folder 3/>
</#list>
<#if run.failures?has_content>
<h2 id="failures">Failures <span class="count">${run.failures?size}</span></h2>
<@logs run.failures folder/>
</#if>
<#list run.tables as grid>
<@table grid folder/>
</#list>
<#local others = run.steps?filter(step -> !step.open)?sequence>
<#if others?has_content>
<h2 id="steps">Steps</h2>
<@logs others folder/>
</#if>
<#if run.facts?has_content>
<h2 id="facts">About this run</h2>
<dl>
<#list run.facts as name, value>
<dt>${name}</dt><dd>${value}</dd>
</#list>
</dl>
</#if>
</#macro>

<#macro caveats run>
<#if run.caveats?size gt 2>
<details class="note">
<summary>${run.caveats?first}</summary>
<#list run.caveats[1..] as caveat>
<p class="note">${caveat}</p>
</#list>
</details>
<#else>
<#list run.caveats as caveat>
<p class="note">${caveat}</p>
</#list>
</#if>
</#macro>

<#macro particulars run>
<p class="note">Run ${run.id}<#if run.commit != ""> · <#if run.commitLink != ""><a href="${run.commitLink}"><code>${run.commit}</code></a><#else><code>${run.commit}</code></#if></#if> · ${run.start} UTC<#if run.took != ""> · took ${run.took}</#if><#list run.neighbours as neighbour> · <a href="${root}${neighbour.link}">${neighbour.shown}</a></#list></p>
</#macro>
