// Writes the fidelity report: one HTML page with a fit's PSNR, SSIM and CIEDE2000, charts of its
// error over the directions, and pictures of typical and worst shots.
#include "trama/export/fidelity_report.h"

#include <fmt/core.h>

#include "trama/capture/rig/rig.h"
#include "trama/core/file.h"
#include "trama/export/difference.h"
#include "trama/export/html.h"
#include "trama/export/report_charts.h"

namespace trama {
namespace {

constexpr std::string_view head = R"(<!doctype html>
<html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; --page: #f6f4f0; --card: #fff; --ink: #23211e; --soft: #6d675e; --line: #ddd8cf }
@media (prefers-color-scheme: dark) {
  :root { --page: #191817; --card: #242220; --ink: #ece8e1; --soft: #a59e93; --line: #413d38 }
}
body { max-width: 1040px; margin: 0 auto; padding: 40px 20px; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 32px } h2 { margin: 44px 0 2px; font-size: 20px }
p, figcaption, small, th { color: var(--soft) } p { margin: 2px 0 14px }
figure { margin: 0 } figcaption, small { font-size: 13px } img, svg { display: block; width: 100% }
img { border-radius: 4px; image-rendering: pixelated }
.grid { display: grid; gap: 14px; grid-template-columns: repeat(auto-fit, minmax(min(var(--least), 100%), 1fr)) }
.card { padding: 16px; background: var(--card); border: 1px solid var(--line); border-radius: 10px }
.scores { --least: 150px; margin-top: 24px } .scores b { display: block; font-size: 30px; line-height: 1.3 }
.charts { --least: 380px } .discs { --least: 140px; margin-top: 14px; text-align: center }
.charts .card { display: grid; align-content: space-between } .matrix img { aspect-ratio: var(--shape) }
.shot { margin-bottom: 14px } .shot .grid { grid-template-columns: repeat(3, 1fr); gap: 8px }
.shot header { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 20px; margin-bottom: 8px }
.ring { fill: none; stroke: var(--line) } .mark { stroke: var(--soft); stroke-width: .3 }
text { fill: var(--soft); font-size: 11px; text-anchor: middle }
table { width: 100%; border-collapse: collapse } tr + tr { border-top: 1px solid var(--line) }
th, td { padding: 6px 12px 6px 0; text-align: left; vertical-align: top; font-weight: 400 } th { width: 26% }
@media print { .card { break-inside: avoid } }
</style>
)";

std::string score_card(std::string_view name, const std::string& value, const std::string& note) {
  return fmt::format(R"(<div class="card">{}<b>{}</b><small>{}</small></div>)", name, value, note);
}

std::string scores(const CaptureInfo& capture, const ReportSubject& subject,
                   const Fidelity& fidelity) {
  const std::string shots = format_count(capture.shots.size());
  const std::string basis =
      fidelity.scored_shots == capture.shots.size()
          ? "Mean of all photographs"
          : fmt::format("Mean of {} photographs, from best to worst", fidelity.scored_shots);
  const double raw = 3.0 * capture.texel_count() * capture.shots.size();
  return R"(<div class="grid scores">)" +
         score_card(
             "PSNR", fmt::format("{:.2f} dB", fidelity.comparison.psnr_db),
             fmt::format("Higher is better. Over all {} photographs; the worst has {:.1f} dB.",
                         shots, psnr_db(std::ranges::max(fidelity.comparison.shot_errors)))) +
         score_card("SSIM", fmt::format("{:.3f}", fidelity.ssim),
                    "1 is the same structure. " + basis + ".") +
         score_card("CIEDE2000", fmt::format("{:.2f}", fidelity.ciede2000),
                    "A colour difference of 1 is barely visible. " + basis + ".") +
         score_card("Size", format_bytes(subject.bytes),
                    fmt::format("The photographs are {} as 8-bit samples, {:.1f} times as much.",
                                format_bytes(static_cast<std::uint64_t>(raw)),
                                raw / std::max<double>(subject.bytes, 1))) +
         "</div>\n";
}

std::string figure(const std::string& content, std::string_view caption) {
  return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>", content, caption);
}

std::string examples(const CaptureInfo& capture, const Fidelity& fidelity,
                     const std::vector<ShotExample>& chosen) {
  std::string html;
  for (const ShotExample& example : chosen) {
    const Direction light = capture.lights[capture.shots[example.shot].light];
    const Direction view = capture.views[capture.shots[example.shot].view];
    const auto picture = [](const Image& image, const std::string& label) {
      return figure(picture_element(image, label), label);
    };
    html += fmt::format(
        R"(<section class="card shot"><header><b>Light {:.4g},{:.4g} &middot; view {:.4g},{:.4g}</b>)"
        R"(<span>{:.1f} dB &middot; SSIM {:.3f} &middot; CIEDE2000 {:.2f}</span></header><div class="grid">{}{}{}</div></section>)"
        "\n",
        light.theta_deg, light.phi_deg, view.theta_deg, view.phi_deg,
        psnr_db(fidelity.comparison.shot_errors[example.shot]), example.ssim, example.ciede2000,
        picture(example.photograph, "Photograph"),
        picture(example.reconstruction, "Reconstruction"),
        picture(difference(example.photograph, example.reconstruction).image,
                fmt::format("Difference, {} times as strong", difference_gain)));
  }
  return html;
}

std::string error_maps(const CaptureInfo& capture, const Fidelity& fidelity) {
  const ErrorCharts charts(capture, fidelity.comparison.shot_errors);
  const double shape = std::clamp(1.0 * capture.lights.size() / capture.views.size(), 1.0, 8.0);
  return fmt::format(
      R"(<div class="grid charts"><div class="card matrix" style="--shape:{:.2f}">{}</div>)"
      R"(<div class="card">{}<div class="grid discs">{}{}</div></div></div>)"
      "\n",
      shape,
      figure(charts.matrix(),
             "Lights from left to right and views from top to bottom, in the capture's order. Grey "
             "was not photographed."),
      figure(charts.histogram(), "How many photographs have each PSNR"),
      figure(charts.disc(true), "By light, seen from above"),
      figure(charts.disc(false), "By view, seen from above"));
}

std::string findings_table(const std::vector<Finding>& rows) {
  std::string html = R"(<div class="card"><table>)";
  for (const Finding& row : rows)
    html += fmt::format("<tr><th>{}</th><td>{}</td></tr>", escape_html(row.topic),
                        escape_html(row.text));
  return html + "</table></div>\n";
}

/// Nothing, if the rig had no fault.
std::string rig_section(const CaptureInfo& capture) {
  std::vector<Finding> rows;
  for (const auto& [topic, text] : capture.findings) {
    if (topic.starts_with(rig_topic)) rows.push_back({topic.substr(rig_topic.size()), text});
  }
  if (rows.empty()) return "";
  return "<h2>Corrections</h2><p>The scores and pictures are of the photographs after "
         "these.</p>\n" +
         findings_table(rows);
}

std::string details(const CaptureInfo& capture, const MeasuredMaterial& material,
                    const ReportSubject& subject) {
  std::vector<Finding> rows{
      {"model", name_of(material.info().model)},
      {"fitted to", material.info().source},
      {"texels", fmt::format("{} x {}", capture.width, capture.height)},
      {"lights, views", fmt::format("{}, {}", capture.lights.size(), capture.views.size())}};
  if (subject.components >= 0)
    rows.push_back({"components compared", std::to_string(subject.components)});
  for (const std::vector<Finding>& more : {material.describe(), material.info().settings})
    rows.insert(rows.end(), more.begin(), more.end());
  return findings_table(rows);
}

}  // namespace

std::string fidelity_report(const CaptureInfo& capture, const MeasuredMaterial& material,
                            const ReportSubject& subject, const Fidelity& fidelity) {
  const Image& shown = fidelity.worst.at(0).photograph;
  const std::string crop =
      shown.pixel_count() == capture.texel_count()
          ? ""
          : fmt::format(" Pictures show the middle {} x {} texels.", shown.width(), shown.height());
  return std::string(head) +
         fmt::format(
             "<title>{0}: fidelity</title>\n<h1>{0}</h1><p>How closely it matches the photographs "
             "in {1}</p>\n",
             escape_html(file_name(subject.path)), escape_html(file_name(capture.path))) +
         scores(capture, subject, fidelity) + rig_section(capture) +
         "<h2>Error over lights and views</h2><p>Darker is worse.</p>\n" +
         error_maps(capture, fidelity) +
         "<h2>Typical directions</h2><p>The better quartile, the median and the worse quartile by "
         "PSNR. Directions are theta,phi in degrees." +
         crop + "</p>\n" + examples(capture, fidelity, fidelity.typical) +
         "<h2>Worst directions</h2><p>No photograph is matched less well than these.</p>\n" +
         examples(capture, fidelity, fidelity.worst) +
         "<h2>The material</h2><p>Scores are on sRGB values clamped to 0&hellip;1, at the "
         "photographed directions. For the error between them, fit with --hold-out.</p>\n" +
         details(capture, material, subject) + "</html>\n";
}

}  // namespace trama
