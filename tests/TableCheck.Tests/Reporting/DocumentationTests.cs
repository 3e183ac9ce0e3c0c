using System.Text.RegularExpressions;
using System.Xml.Linq;
using TableCheck.Diagnostics;
using TableCheck.Reporting;
using TableCheck.Tool;
using TableCheck.Tool.Output;

namespace TableCheck.Tests.Reporting;

[TestClass]
public partial class DocumentationTests
{
    private const string Diagnostics = "docs/diagnostics.md";

    // No source causes these.
    private static readonly string[] CodesWithoutExample = [Refusals.Unreadable.Code, Refusals.Fault.Code, Refusals.NoRoslyn.Code];

    public static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Workspace.Repository, "docs"))
            .Select(path => "docs/" + Path.GetFileName(path))
            .Concat(["README.md", "nuget/README.md"])
            .Where(page => Example().IsMatch(Read(page)));

    /// <summary>An example gives exactly the output in the text block after it, or none if there is no such block.</summary>
    [TestMethod]
    [DynamicData(nameof(Pages))]
    public void Examples_give_the_output_that_is_shown(string page)
    {
        var faults =
            from example in Example().Matches(Read(page))
            let shown = example.Groups["output"].Value
            let actual = OutputOf(example, shown.Length > 0 ? shown.Before('.') : "Example")
            where actual != shown
            select $"shown:\n{shown}actual:\n{actual}";
        Assert.IsEmpty(faults.ToList(), string.Concat(faults));
    }

    /// <summary>The heading is the anchor that the code's help link names.</summary>
    [TestMethod]
    public void Every_code_has_failing_code_its_message_and_the_correction()
    {
        var sections = Read(Diagnostics).Split("\n## ")[1..];
        CollectionAssert.AreEqual(RuleCatalog.All.ConvertAll(rule => rule.Code), sections.Select(section => section.Before('\n')).ToList());
        foreach (var section in sections.Where(section => !CodesWithoutExample.Any(section.HasPrefix)))
        {
            var outputs = Example().Matches(section).Select(example => example.Groups["output"].Value).ToList();
            Assert.IsTrue(outputs is [var failing, ""] && failing.HasPart($" {section.Before('\n')}: "), section);
        }
    }

    [TestMethod]
    public void The_readme_quotes_an_example_that_is_built() =>
        Assert.Contains("```text\n" + Read("README.md").Split("```console\n")[1].Before('`'), Read("docs/baseline.md"));

    [TestMethod]
    public void The_example_of_a_missing_assembly_is_what_the_tool_says()
    {
        using var output = new StringWriter { NewLine = "\n" };
        CommandLine.Run(["check", "Missing.dll"], new Terminal(output, output), (_, _) => throw new InvalidOperationException());
        var said = output.ToString().Replace(Environment.CurrentDirectory + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        Assert.Contains($"$ tablecheck check Missing.dll\n{said}```", Read(Diagnostics), said);
    }

    private static string OutputOf(Match example, string name)
    {
        string[] settings = example.Groups["setting"].Success ? [$"{example.Groups["setting"]}={example.Groups["value"]}"] : [];
        var compiled = new Compiled(example.Groups["code"].Value, name: name);
        var request = compiled.Request(settings) with
        {
            ListsTables = true,
            Baseline = example.Groups["baseline"].Success ? Recorded.Read(example.Groups["baseline"].Value) : null,
        };
        if (example.Groups["item"].Success)
        {
            var item = XElement.Parse(example.Groups["item"].Value);
            string Of(string attribute) => item.Attribute(attribute)?.Value ?? "";
            File.WriteAllText(Path.Combine(compiled.Folder, Of("Files")), example.Groups["file"].Value);
            request = request with
            {
                Project = Path.Combine(compiled.Folder, "App.csproj"),
                Items = [new(Of("Include"), Of("Files"), Of("Key"), Of("Text"), Of("Except"))],
            };
        }
        var report = new Report([Checker.Check(request, CancellationToken.None)], request.Settings, name + ".csproj");
        return string.Concat(
            report.Diagnostics.Select(found =>
                found with { Location = found.Location with { File = Path.GetFileName(found.Location.File) } } + "\n"
            )
        );
    }

    private static string Read(string page) => File.ReadAllText(Path.Combine(Workspace.Repository, page));

    // Perhaps a baseline, or an item and its file; a setting, some code, or both; and then perhaps the output.
    [GeneratedRegex(
        "(?:```ini\n(?<baseline>[^`]*)```\n\n|```xml\n(?<item><TableCheckEnum [^`]*)```\n\n```\\w+\n(?<file>[^`]*)```\n\n)?"
            + "(?:```xml\n<TableCheck(?<setting>\\w+)>(?<value>[^<]*)</\\w+>\n```(?:\n\n```csharp\n(?<code>.*?)```)?|```csharp\n(?<code>.*?)```)"
            + "(?:\n\n```text\n(?<output>.*?)```)?",
        RegexOptions.Singleline
    )]
    private static partial Regex Example();
}
