<#import "parts.ftlh" as parts>
<#import "charts.ftlh" as charts>
<@parts.page title=test crumbs=[[machine, machineLink]] scripts=metrics?has_content?then([root + "assets/chart.js", root + "assets/trend.js"] + scripts, [])>
<h1>${test}</h1>
<#if metrics?has_content>
<form>
<label>Metric <select id="metric">
<#list metrics as metric>
<option value="${metric}">${metric}</option>
</#list>
</select></label>
<label>Runs <select id="span">
<option value="30">last 30</option>
<option value="100" selected>last 100</option>
<option value="Infinity">all</option>
</select></label>
<label><input type="checkbox" id="zero"> From zero</label>
</form>
<div class="chart"><canvas id="chart" role="img"></canvas></div>
<p class="note">The line is each run's median, and the band reaches from its least sample to its greatest. A gap is a run in which the test failed, and a dashed line marks a change point. Click the chart to open a run.</p>
<h2>Change points</h2>
<ul id="points" aria-live="polite"></ul>
</#if>
<div class="own-verdicts"><@charts.verdicts verdicts/></div>
<@parts.table changes/>
<@parts.table grid/>
</@parts.page>
