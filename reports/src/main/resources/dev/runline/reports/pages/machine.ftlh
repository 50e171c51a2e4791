<#import "parts.ftlh" as parts>
<#macro choice label name selected>
<label>${label} <select name="${name}">
<#list choices as run>
<option value="${run.id}"<#if run?index == selected> selected</#if>>${run.text}</option>
</#list>
</select></label>
</#macro>
<@parts.page name>
<h1>${name}</h1>
<p class="note">In the last ${(searched == 1)?then("run", searched + " runs")}: ${grids[0].rows?size} change point<#if grids[0].rows?size != 1>s</#if>, and ${grids[1].rows?size} ${(grids[1].rows?size == 1)?then("test that flips", "tests that flip")} without a cause. A test's trend shows its earlier change points too.</p>
<@parts.table grids[0]/>
<@parts.table grids[1]/>
<#if comparisons?has_content>
<h2 id="compare">Compare</h2>
<ul>
<#list comparisons as comparison>
<li><a href="${root}${comparison.link}">The newest run against ${comparison.shown}</a></li>
</#list>
</ul>
<#if choices?has_content>
<form action="${root}compare">
<@choice "Before" "before" 1/>
<@choice "After" "after" 0/>
<button>Compare</button>
</form>
<#else>
<p class="note"><code>runline report --compare A B</code> adds the page for any other two.</p>
</#if>
</#if>
<@parts.table grids[2]/>
</@parts.page>
