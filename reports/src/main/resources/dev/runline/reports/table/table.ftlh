<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>
:root { color-scheme: light dark; }
body { font: 14px/1.4 system-ui, sans-serif; margin: 1.5rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .7rem; text-align: left; border-bottom: 1px solid #8884; }
th { position: sticky; top: 0; background: Canvas; }
tbody tr:hover { background: #8882; }
.number { text-align: right; }
</style>
</head>
<body>
<h1>${title}</h1>
<table>
<thead>
<tr><#list headings as heading><th scope="col"<#if numeric[heading?index]> class="number"</#if>>${heading}</th></#list></tr>
</thead>
<tbody>
<#list rows as row>
<tr><#list row as cell><td<#if numeric[cell?index]> class="number"</#if>>${cell}</td></#list></tr>
</#list>
</tbody>
</table>
</body>
</html>
