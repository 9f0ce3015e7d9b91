package io.infocommit.internal.cli.plan;

import static io.infocommit.internal.cli.CommandResult.infocommit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.cli.Main;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
    @TempDir
    Path folder;

    @Test
    void thePapersTermsGiveThePapersBound() {
        String out = infocommit("plan", "--coefficients", "2^20", "--privacy", "paper", "--r", 10, "--c", 10)
                .succeeded()
                .out();

        assertThat(out).contains("at most 2.00e-10", "100 at m = 0, 101 at m = 1, 200 at m = 10, 10100 at m = 100");
    }

    /** s = 67, since 64, 65 and 66 share a factor with q − 1, and k = 32 + c. */
    @Test
    void aStockCountsAllItsPadsButRowsAndColsAreOfOne() {
        String out = infocommit("plan", "--coefficients", 4096, "--queries", 5000, "--json")
                .out();
        // c = 4, so k = 36, and s = 67.
        assertThat(out)
                .contains(
                        "\"rows\":67,\"cols\":103",
                        "\"budget\":5000",
                        "\"pads\":157",
                        "\"key_bytes\":" + 157 * 4 * (67 + 103) * 8,
                        "\"mask_bytes\":" + 157 * 36 * (67 + 103) * 8);
    }

    @Test
    void jsonNamesTheDefaultTermsAndTheirSizes() {
        String json =
                infocommit("plan", "--coefficients", 4096, "--json").succeeded().out();

        assertThat(json.lines()).hasSize(1);
        assertThat(json)
                .contains("\"s\":67,", "\"c\":3,", "\"rows\":67,", "\"cols\":102,", "\"budget\":1000,")
                .contains("\"prohibited_size\":\"888405395243109\"")
                .contains("\"verifier_products\":" + (2 * 3 + 2) * (67 + 102) + ",\"pads\":32}")
                .contains("\"key_bytes\":" + 32 * 3 * (67 + 102) * 8 + ",", "\"answer_bytes\":" + (67 + 102) * 8 + ",");
    }

    @Test
    void aBoundTooSmallForADoubleIsStillShown() {
        assertThat(infocommit("plan", "--coefficients", 9, "--privacy", "none", "--field", "bn254", "--c", 200)
                        .out())
                .containsPattern("at most [1-9]\\.\\d\\de-15\\d\\d\\d ");
    }

    @Test
    void aConstantCannotBeLiedAbout() {
        assertThat(infocommit("plan", "--coefficients", 1, "--privacy", "paper").out())
                .contains("no wrong answer can pass");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-4", "1.5", "2^33", "4294967297", "99999999999999999999", "many"})
    void aSizeOutOfRangeIsRefused(String d) {
        infocommit("plan", "--coefficients", d).wasBadInput("--coefficients", "1 to 2^32");
    }

    @Test
    void termsThatCannotBeMetAreRefusedWithTheFix() {
        infocommit("plan", "--coefficients", 4096, "--field", 101).wasBadInput("--field goldilocks");
        infocommit("plan", "--coefficients", 9, "--privacy", "paper", "--queries", 5)
                .wasBadInput("Leave out --queries");
    }

    @Test
    void eachPanelOfThePngHasALineForEachLevel() throws IOException {
        Path file = folder.resolve("figure.png");

        infocommit("plan", "--coefficients", "2^20", "--plot", file).succeeded();

        BufferedImage image = ImageIO.read(file.toFile());
        int width = image.getWidth() / 3;
        int aboveTheLegend = image.getHeight() * 3 / 4;
        for (int panel = 0; panel < 3; panel++) {
            int[] pixels = image.getRGB(panel * width, 0, width, aboveTheLegend, null, 0, width);
            assertThat(Arrays.stream(pixels).distinct().toArray()).contains(0xff0072b2, 0xffe69f00, 0xff009e73);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--coefficients 1",
                "--coefficients 1 --field 3 --privacy none --c 1",
                "--coefficients 2^32 --field bls12-381 --queries 4096",
                "--coefficients 9 --field 101 --privacy paper --r 10 --c 2"
            })
    void theSvgIsWellFormedAtTheEdges(String flags) throws Exception {
        Path file = folder.resolve("figure.SVG");

        infocommit(Stream.concat(Stream.of("plan", "--plot", file), Arrays.stream(flags.split(" ")))
                        .toArray())
                .succeeded();

        var parser = DocumentBuilderFactory.newInstance();
        parser.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        assertThat(parser.newDocumentBuilder()
                        .parse(file.toFile())
                        .getDocumentElement()
                        .getTagName())
                .isEqualTo("svg");
        assertThat(file).content().contains("<path", "rgb(0,158,115)").doesNotContain("NaN", "Infinity");
    }

    @Test
    void aPlotOfAnotherKindOrInAMissingFolderIsRefused() {
        infocommit("plan", "--coefficients", 9, "--plot", folder.resolve("missing/figure.png"))
                .wasBadInput("not a folder");
        infocommit("plan", "--coefficients", 9, "--plot", folder.resolve("figure.pdf"))
                .wasBadInput(".png or .svg");
        assertThat(folder).isEmptyDirectory();
    }

    /** Java looks for fonts once, so this takes a process of its own. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void aMachineWithNoFontsIsToldWhatToInstall() throws IOException, InterruptedException {
        var java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Duser.home=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "plan",
                        "--coefficients=9",
                        "--plot=" + folder.resolve("figure.png"))
                .redirectErrorStream(true);
        Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>");
        java.environment().put("FONTCONFIG_FILE", noFonts.toString());

        Process process = java.start();

        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("needs a font", "fontconfig")
                .hasLineCount(1);
        assertThat(process.waitFor()).isEqualTo(2);
    }
}
