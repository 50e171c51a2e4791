<#import "parts.ftlh" as parts>
<@parts.page title="Run ${before.id} against run ${run.id}" crumbs=[[run.machine, run.machineLink]]>
<h1>Run ${before.id} against run ${run.id}</h1>
<dl>
<dt>Before</dt><dd><a href="${root}runs/${before.id}/index.html">${before.title}</a></dd>
<dt>After</dt><dd><a href="${root}runs/${run.id}/index.html">${run.title}</a></dd>
</dl>
<p class="headline">${headline}</p>
<@parts.caveats run/>
<#list grids as grid>
<@parts.table grid/>
</#list>
</@parts.page>
