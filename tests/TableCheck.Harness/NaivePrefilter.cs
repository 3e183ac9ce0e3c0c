using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;
using TableCheck.Reads;

namespace TableCheck.Harness;

/// <summary>Rules out nothing, so the findings that it gives are those that the real scan must not lose.</summary>
internal sealed class NaivePrefilter(AssemblyCode code) : IPrefilter
{
    public static CheckRequest In(CheckRequest request) => request with { Prefilter = code => new NaivePrefilter(code) };

    public List<CodePoint> Instructions(Concern concern) =>
        [
            .. from type in code.Image.Types
            from method in type.Methods
            where method.HasBody
            let body = code.Of(method)
            from at in Enumerable.Range(0, body.Exit)
            where CanBe(concern, body[at])
            select new CodePoint(method, at),
        ];

    public List<Member> Suspects() =>
        [.. code.Image.Types.SelectMany(type => type.Fields.Concat<Member>(type.Properties).Concat(type.Methods))];

    public CollectionFacts FactsOf(Member table) => new(0, MayBeUnfinished: true, MayRepeatKey: true);

    public bool MayComeFromEnum(Member member) => true;

    public List<Usage> CallsPassingEnum(MethodDef method, int position) => code.Usages.CallsOf(method);

    // By its opcode alone.
    private static bool CanBe(Concern concern, Instruction instruction) =>
        concern switch
        {
            Concern.RepeatedKey => instruction.Op == ILOpCode.Newobj,
            Concern.Cast => instruction
                is { IsCall: true }
                    or { Op: ILOpCode.Newobj or ILOpCode.Ret or ILOpCode.Box }
                    or { StoresVariable: true }
                    or { StoresField: true }
                    or { StoresElement: true }
                    or { StoresIndirect: true },
            _ => ReadSite.MayBe(instruction),
        };
}
