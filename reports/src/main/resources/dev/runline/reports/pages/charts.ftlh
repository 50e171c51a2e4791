<#-- Pictures that need no script. Their places are percentages, so they fit any width. -->

<#macro intervals chart>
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
</#macro>

<#macro ends nights>
<p class="ends"><span>${nights?first.label}</span><#if nights?size gt 1><span>${nights?last.label}</span></#if></p>
</#macro>

<#macro verdicts nights>
<figure id="verdicts">
<figcaption>Verdicts <span class="key"><span class="good">■</span> as expected <span class="bad">■</span> bad <span class="quiet">■</span> no results</span></figcaption>
<svg role="group" aria-label="Verdicts of each run">
<#list nights as night>
<a href="${root}${night.link}" aria-label="${night.title}"><title>${night.title}</title>
<rect class="${night.isEmpty()?then("quiet", "good")}" x="${night.left}%" width="${night.width}%" y="${100 - night.height}%" height="${night.height}%"/>
<rect class="bad" x="${night.left}%" width="${night.width}%" y="${100 - night.failing}%" height="${night.failing}%"/>
</a>
</#list>
</svg>
<@ends nights/>
</figure>
</#macro>

<#macro means chart nights>
<figure id="against-native">
<figcaption>Run time against native <span class="key"><#list chart.lines as line><span class="line${line?index % 4}">●</span> ${line.method} </#list></span></figcaption>
<svg role="img" aria-label="Each method's geometric mean against native, over ${nights?size} runs">
<#list chart.ticks as tick>
<line class="tick" x2="100%" y1="${tick.place}%" y2="${tick.place}%"/><text y="${tick.place}%" dy="-3">${tick.label}</text>
</#list>
<#list chart.lines as line>
<g class="line${line?index % 4}">
<#list line.points as point>
<#if point.joined><line x1="${line.points[point?index - 1].x}%" y1="${line.points[point?index - 1].y}%" x2="${point.x}%" y2="${point.y}%"/></#if>
<circle cx="${point.x}%" cy="${point.y}%" r="3"><title>${point.title}</title></circle>
</#list>
</g>
</#list>
</svg>
<@ends nights/>
<p class="note">Geometric means of the programs that passed in both the first and the last run. A gap is a run in which one of those failed or was missing.</p>
</figure>
</#macro>
