<#-- Mail readers load no style sheet, and choose their own background. -->
<!DOCTYPE html>
<html lang="en">
<body style="font-family: sans-serif; overflow-wrap: break-word">
<h2>${run.headline.shown}</h2>
<#if run.warning != "">
<p><b>Warning:</b> ${run.warning}</p>
</#if>
<#list run.vanished as line>
<p>${line}</p>
</#list>
<#list run.problems as problem>
<h3>${problem.title}</h3>
<#list problem.commits as commit>
<p><#if commit.link != ""><a href="${commit.link}"><code>${commit.id}</code></a><#else><code>${commit.id}</code></#if> ${commit.subject} (${commit.author})</p>
</#list>
<#if problem.more gt 0>
<p>and ${problem.more} more</p>
</#if>
<ul>
<#list problem.tests as test>
<li><b>${test.name.shown}</b>: ${test.reason}
<#list test.reduced as reduced>
<p><#if root != ""><a href="${root}${reduced.link}">Reduced test (${reduced.suffix})</a><#else>Reduced test (${reduced.suffix}) in <code>${files}${reduced.link}</code></#if> · ${reduced.account}</p>
</#list>
</li>
</#list>
</ul>
<p>${problem.when?cap_first}.<#if problem.note != ""> Known: ${problem.note}</#if></p>
<#if problem.command != "">
<pre style="white-space: pre-wrap">${problem.command}</pre>
</#if>
</#list>
<#if log != "">
<pre>${log}</pre>
</#if>
<#list grids?filter(grid -> grid.rows?has_content) as grid>
<h3>${grid.title} (${grid.rows?size})</h3>
<div style="overflow-x: auto"><table cellpadding="4" style="border-collapse: collapse">
<tr><#list grid.headings as heading><th align="left" style="border-bottom: 1px solid gray">${heading}</th></#list></tr>
<#list grid.rows[0..*most] as row>
<tr><#list row as entry><td><#if entry.link?starts_with("https://")><a href="${entry.link}">${entry.shown}</a><#elseif root != "" && entry.link != ""><a href="${root}${entry.link}">${entry.shown}</a><#else>${entry.shown}</#if></td></#list></tr>
</#list>
</table></div>
<#if grid.rows?size gt most>
<p>and ${grid.rows?size - most} more</p>
</#if>
</#list>
<#list run.caveats as caveat>
<p>${caveat}</p>
</#list>
<#if run.notRun?has_content>
<p>Suites not run: ${run.notRun?join(", ")}.</p>
</#if>
<p><#if root != ""><a href="${root}runs/${run.id}/index.html">Run ${run.id}</a><#else>Run ${run.id}</#if>: ${run.title}. ${counts}</p>
</body>
</html>
