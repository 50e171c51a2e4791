<#import "charts.ftlh" as pictures>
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
<@pictures.intervals chart/>
<#if chart.omitted gt 0>
<p class="note">And ${chart.omitted} more, which <code>--json</code> lists.</p>
</#if>
</#list>
<@tables sections/>
</main>
</body>
</html>
