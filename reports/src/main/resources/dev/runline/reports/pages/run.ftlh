<#import "parts.ftlh" as parts>
<@parts.page title=run.title crumbs=[[run.machine, run.machineLink]]>
<h1>${run.machine}</h1>
<@parts.particulars run/>
<@parts.body run ""/>
</@parts.page>
