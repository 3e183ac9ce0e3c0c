using System.Xml;

namespace TableCheck.Files;

/// <summary>Reads a <c>.resx</c> or <c>.resw</c> file.</summary>
internal static class ResourceEntries
{
    /// <summary>The line of each entry that is not empty.</summary>
    public static Dictionary<string, int> In(string path, string text)
    {
        Dictionary<string, int> entries = [];
        using var reader = XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
        var (position, name, line, isInValue) = ((IXmlLineInfo)reader, (string?)null, 0, false);
        try
        {
            while (reader.Read())
            {
                if (reader.Depth > FollowingFile.DeepestNesting)
                    throw new UnreadableFileException(
                        path,
                        position.LineNumber,
                        $"It nests deeper than {FollowingFile.DeepestNesting} levels."
                    );
                if (reader is { NodeType: XmlNodeType.Element, Depth: 1 })
                    (name, line) = (reader.LocalName == "data" ? reader.GetAttribute("name") : null, position.LineNumber);
                else if (reader is { NodeType: XmlNodeType.Element, Depth: 2 })
                    isInValue = reader.LocalName == "value";
                else if (
                    reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA
                    && name is not null
                    && (isInValue || reader.Depth == 2)
                    && (reader.NodeType == XmlNodeType.Text || reader.Value.Trim().Length > 0)
                )
                    entries[name] = line;
            }
        }
        catch (XmlException exception)
        {
            throw new UnreadableFileException(path, Math.Max(1, exception.LineNumber), exception.Message);
        }
        return entries;
    }
}
