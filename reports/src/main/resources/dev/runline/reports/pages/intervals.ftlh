<#macro tables sections>
<#list sections as section>
<h2>${section.title} <span class="count">${section.rows?size}</span></h2>
<div class="scroll" role="region" aria-label="${section.title}" tabindex="0">
<table>
<#if section.headings?has_content>
<thead><tr><#list section.headings as heading><th scope="col">${heading}</th></#list></tr></thead>
</#if>
<tbody>
<#list section.rows as row>
<tr><#list row as cell><td>${cell}</td></#list></tr>
</#list>
</tbody>
</table>
</div>
</#list>
</#macro>
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${after} against ${before} · runline</title>
<link rel="icon" href="data:,">
<style>
<#include "site.css" parse=false>
<#include "intervals.css" parse=false>
</style>
</head>
<body>
<main>
<h1>${after} against ${before}</h1>
<p class="headline ${headline.tone}">${headline.shown}</p>
<#list notes as note>
<p class="note">${note}</p>
</#list>
<@tables verdicts/>
<#list charts as chart>
<h2>${chart.metric}</h2>
<#if chart?is_first>
<p class="note">Each dot is the change, and its line the 95% interval. A line that reaches the edge goes on beyond it.</p>
</#if>
<div class="intervals" role="table" aria-label="Changes of ${chart.metric}">
<div class="axis" aria-hidden="true"><svg><#list chart.ticks as tick><text x="${tick.place}%" y="15">${tick.label}</text></#list></svg></div>
<#list chart.rows as row>
<div class="${row.tone}" role="row" title="${row.detail}">
<span role="rowheader">${row.name}</span>
<svg aria-hidden="true"><#list chart.ticks as tick><line class="${(tick.place == 50)?then("zero", "tick")}" x1="${tick.place}%" x2="${tick.place}%" y2="100%"/></#list><#if row.bar??><line x1="${row.bar.low}%" x2="${row.bar.high}%" y1="50%" y2="50%"/><circle cx="${row.bar.middle}%" cy="50%" r="4"/></#if></svg>
<span role="cell"><b>${row.change}</b> <small>${row.interval}</small></span>
<span role="cell">${row.verdict}</span>
</div>
</#list>
</div>
<#if chart.omitted gt 0>
<p class="note">And ${chart.omitted} more, which <code>--json</code> lists.</p>
</#if>
</#list>
<@tables sections/>
</main>
</body>
</html>
