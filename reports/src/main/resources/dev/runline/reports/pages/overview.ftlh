<#import "parts.ftlh" as parts>
<@parts.page "Overview">
<h1>Overview</h1>
<#if run??>
<@parts.table machines/>
<h2 class="latest">Newest run: <a href="runs/${run.id}/index.html">${run.machine}</a></h2>
<@parts.particulars run/>
<@parts.body run "runs/${run.id}/"/>
<#else>
<p>There are no runs yet. <code>runline nightly</code>, <code>runline import</code> and <code>runline submit</code> add them.</p>
</#if>
</@parts.page>
