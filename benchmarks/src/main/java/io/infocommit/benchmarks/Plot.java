package io.infocommit.benchmarks;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The prover's and the verifier's time against d, on logarithmic axes, each beside the slope that it should have. */
final class Plot {
    private static final Color PROVER = new Color(0x0072B2);
    private static final Color VERIFIER = new Color(0xD55E00);

    private Plot() {}

    static void draw(List<Integer> logs, List<Double> evals, List<Double> verifies, Path png) throws IOException {
        XYChart chart = new XYChartBuilder()
                .width(800)
                .height(500)
                .title("One answer over Goldilocks, at exact")
                .xAxisTitle("d, the number of coefficients")
                .yAxisTitle("time")
                .build();
        XYStyler style = chart.getStyler();
        style.setYAxisTickMarkSpacingHint(70);
        style.setLegendPosition(Styler.LegendPosition.InsideNW);
        style.setChartBackgroundColor(Color.WHITE);
        style.setxAxisTickLabelsFormattingFunction(logD -> "2^" + Math.round(logD));
        style.setyAxisTickLabelsFormattingFunction(log -> Outcome.time(Math.pow(10, log)));
        chart.addSeries("Prover: Eval, " + Bench.ALL_CORES, logs, log10(evals))
                .setMarker(SeriesMarkers.CIRCLE)
                .setMarkerColor(PROVER)
                .setLineColor(PROVER);
        chart.addSeries("Verifier: Verify and Recovery, 1 thread", logs, log10(verifies))
                .setMarker(SeriesMarkers.SQUARE)
                .setMarkerColor(VERIFIER)
                .setLineColor(VERIFIER);
        slope(chart, "in proportion to d", logs.subList(logs.size() / 3, logs.size()), evals.getLast(), 1, PROVER);
        slope(chart, "in proportion to √d", logs, verifies.getLast(), 0.5, VERIFIER);
        try (var out = Files.newOutputStream(png)) {
            BitmapEncoder.saveBitmap(chart, out, BitmapEncoder.BitmapFormat.PNG);
        }
    }

    /** A dashed line for d to a power, through the last measured point. */
    private static void slope(XYChart chart, String name, List<Integer> logs, double last, double power, Color color) {
        List<Double> times = logs.stream()
                .map(logD -> last * Math.pow(2, power * (logD - logs.getLast())))
                .toList();
        chart.addSeries(name, logs, log10(times))
                .setMarker(SeriesMarkers.NONE)
                .setLineStyle(SeriesLines.DASH_DASH)
                .setLineColor(color);
    }

    /** The chart's own logarithmic axis cannot take labels with units. */
    private static List<Double> log10(List<Double> seconds) {
        return seconds.stream().map(Math::log10).toList();
    }
}
