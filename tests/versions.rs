//! The same small embedding on each version of wgpu, on a caller's device with the default limits.

/// Two versions of wgpu in one process close each other's EGL display.
static ONE_AT_A_TIME: std::sync::Mutex<()> = std::sync::Mutex::new(());

macro_rules! embedding {
    ($version:ident) => {
        mod $version {
            use wgccd::$version::wgpu::util::DeviceExt;
            use wgccd::$version::{Engine, GpuPositions, GpuStep, Scene, wgpu};
            use wgccd::{BodyOptions, Element, PairKind, Query, Step};

            /// A triangle, and a particle that passes through it halfway through the step.
            const START: [[f32; 3]; 4] =
                [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.25, 0.25, 1.0]];
            const END: [[f32; 3]; 4] = [START[0], START[1], START[2], [0.25, 0.25, -1.0]];

            #[test]
            fn records_into_the_callers_encoder() {
                let _turn = crate::ONE_AT_A_TIME.lock();
                let instance =
                    wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
                let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
                let (device, queue) =
                    pollster::block_on(adapter.request_device(&Default::default())).unwrap();
                assert_eq!(device.limits(), wgpu::Limits::default());
                let poses = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                    label: None,
                    contents: bytemuck::bytes_of(&[START, END]),
                    usage: wgpu::BufferUsages::STORAGE,
                });

                let mut scene = Scene::new(&Engine::from_device(&device, &queue).unwrap(), &START).unwrap();
                for element in [Element::Triangle([0, 1, 2]), Element::Point(3)] {
                    scene.add_body([element], BodyOptions::default()).unwrap();
                }
                let start = GpuPositions::new(&poses);
                let step = GpuStep::new(start, start.offset(size_of_val(&START) as u64));
                let mut encoder = device.create_command_encoder(&Default::default());
                let readbacks = [Query::Contacts, Query::SafeStep].map(|query| {
                    let mut query = scene.gpu_query(query, 16).unwrap();
                    scene.record(&mut encoder, &mut query, &step).unwrap();
                    query.read(&mut encoder).unwrap()
                });
                queue.submit([encoder.finish()]);
                let [contacts, safe] = readbacks.map(|readback| readback.wait().unwrap());

                let contacts = contacts.contacts(&scene).unwrap();
                let [contact] = contacts.pairs[..] else { panic!("{contacts:?}") };
                assert_eq!((contact.kind, contact.vertices), (PairKind::VertexFace, [3, 0, 1, 2]));
                assert!((0.4999..=0.5).contains(&contact.time), "{contact:?}");
                assert_eq!(contacts, scene.contacts(&Step::new(&START, &END)).unwrap());
                for fraction in [safe.time, safe.vertex_times[3]] {
                    assert!((0.4..0.5).contains(&fraction), "{fraction}");
                }
            }
        }
    };
}

embedding!(wgpu31);
#[cfg(feature = "wgpu30")]
embedding!(wgpu30);
