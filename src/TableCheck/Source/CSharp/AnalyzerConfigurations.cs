using Microsoft.CodeAnalysis;

namespace TableCheck.Source.CSharp;

/// <summary><c>.editorconfig</c> and global analyzer configurations, read by the compiler's own code.</summary>
internal sealed class AnalyzerConfigurations(List<SourceFile> files)
{
    private const string Category = "dotnet_analyzer_diagnostic.category-tablecheck.severity";

    private readonly AnalyzerConfigSet set = AnalyzerConfigSet.Create(
        files.Where(file => file.Text is not null).Select(file => AnalyzerConfig.Parse(file.Text!, file.Path)).ToList()
    );

    public Override SeverityOf(string code, string? path, bool isInCategory)
    {
        var (own, global) = (path is null ? set.GlobalConfigOptions : set.GetOptionsForSourcePath(path), set.GlobalConfigOptions);
        if (own.TreeOptions.TryGetValue(code, out var stated) || global.TreeOptions.TryGetValue(code, out stated))
        {
            return stated switch
            {
                ReportDiagnostic.Default => Override.None,
                ReportDiagnostic.Error => Override.Error,
                ReportDiagnostic.Warn => Override.Warning,
                _ => Override.Off,
            };
        }
        return (isInCategory && own.AnalyzerOptions.TryGetValue(Category, out var level) ? level.ToUpperInvariant() : null) switch
        {
            "ERROR" => Override.Error,
            "WARNING" => Override.Warning,
            "NONE" or "SILENT" or "SUGGESTION" => Override.Off,
            _ => Override.None,
        };
    }
}
