using System.Collections.Generic;
using System.Linq;
using DWSIM.Interfaces;

namespace CapeOpenBridge.Dwsim
{
    /// <summary>A material stream's name and place in its flowsheet.</summary>
    internal static class Streams
    {
        /// <summary>The name that the user sees. Null for a unit's working copy of a stream.</summary>
        public static string Name(IMaterialStream stream)
        {
            var own = stream as ISimulationObject;
            ISimulationObject listed;
            if (own?.GraphicObject == null || own.Name == null || stream.Flowsheet == null) return null;
            return stream.Flowsheet.SimulationObjects.TryGetValue(own.Name, out listed) && listed == own ? own.GraphicObject.Tag : null;
        }

        public static IEnumerable<IMaterialStream> All(IFlowsheet flowsheet)
            => flowsheet?.SimulationObjects?.Values.OfType<IMaterialStream>() ?? Enumerable.Empty<IMaterialStream>();

        public static bool IsFeed(IMaterialStream stream)
            => Name(stream) != null && !((ISimulationObject)stream).GraphicObject.InputConnectors.Any(inlet => inlet.IsAttached);

        /// <summary>The start of a message about the stream.</summary>
        public static string Label(IMaterialStream stream) => Name(stream) == null ? "" : "Stream '" + Name(stream) + "': ";
    }
}
