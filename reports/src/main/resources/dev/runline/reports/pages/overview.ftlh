<#import "parts.ftlh" as parts>
<#import "charts.ftlh" as charts>
<@parts.page "Overview">
<h1>Overview</h1>
<#if run??>
<@parts.table machines/>
<h2 class="latest">Newest run: <a href="runs/${run.id}/index.html">${run.machine}</a></h2>
<@parts.particulars run/>
<@parts.body run "runs/${run.id}/">
<#if nights?size gt 1>
<h2 id="over-time">The last ${nights?size} runs</h2>
<div class="figures">
<@charts.verdicts nights/>
<#if means.lines?has_content>
<@charts.means means nights/>
</#if>
</div>
</#if>
</@parts.body>
<#else>
<p>There are no runs yet. <code>runline nightly</code>, <code>runline import</code> and <code>runline submit</code> add them.</p>
</#if>
</@parts.page>
