//! Exact answers through a scene's culling, pruning and batches.

use glam::DVec3;
use wgccd::{Element, Status, Step};

use crate::shapes::unit_triangle;
use crate::tuned;
use crate::world::{PLAIN, Rules, World};

/// A particle that falls by 8 through the step.
fn falling(point: [f64; 3]) -> World {
    World::new(vec![point], vec![Element::Point(0)]).moving(|point| point - 8.0 * DVec3::Z)
}

/// Vertex 3 passes the triangle by one bit, and is too close for f64. Vertex 4 grazes it at time 0.5.
fn assert_only_the_second_touches(world: World, separation: f64) {
    let step = Step::new(&world.start, &world.end).separation(separation);
    for capacity in [None, Some(16)] {
        let mut scene = world.scene();
        scene.set_tuning(tuned(|tuning| tuning.capacity = capacity));
        assert_eq!(scene.contacts(&step.precise(true)).unwrap().pairs.len(), 2);
        let pairs = scene.contacts(&step.exact(true)).unwrap().pairs;
        let [contact] = pairs[..] else { panic!("{pairs:?}") };
        assert_eq!((contact.vertices, contact.status), ([4, 0, 1, 2], Status::Contact));
        assert!(0.5 - 1e-7 < contact.time && contact.time < 0.5, "{contact:?}");
        let first = scene.first_time(&step.exact(true)).unwrap();
        assert_eq!((first.time, first.limit), (Some(contact.time), Some(contact)));
    }

    let alone = World { bodies: world.bodies[..2].to_vec(), ..world.clone() };
    assert_eq!(alone.scene().contacts(&step.exact(true)).unwrap().pairs, []);
    assert_eq!(alone.scene().first_time(&step.exact(true)).unwrap().time, None);
}

#[test]
fn a_miss_by_one_bit_is_no_contact_and_hides_none() {
    let world = unit_triangle().and(falling([0.5, 0.5f64.next_up(), 1.0])).and(falling([0.5, 0.5, 4.0]));
    assert_only_the_second_touches(world, 0.0);
}

#[test]
fn thickness_and_separation_add_up_without_rounding() {
    // Three times 0.1 lies between 0.3 and its rounded value.
    let world = unit_triangle().and(falling([-3.0 * 0.1, 0.5, 1.0])).and(falling([-0.3, 0.5, 4.0]));
    assert_only_the_second_touches(world.ruled(Rules { thickness: 0.1, ..PLAIN }), 0.1);
}
